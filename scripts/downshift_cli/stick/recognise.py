"""Tells a stick that holds Downshift from any other disk image."""

from pathlib import Path

from . import mbr
from .contents import LOADERS
from .volume import Volume

# Other systems' media have a BOOTX64.EFI too. Ours holds the name of its settings file.
LOADER_MARK = b"downshift.ini"


def find_stick(image: Path) -> Volume | None:
    """The volume that holds the loader."""
    if not image.is_file():
        return None
    for offset in mbr.partition_offsets(image):
        volume = Volume(image, offset)
        if any(LOADER_MARK in (volume.read(name) or b"") for name in LOADERS):
            return volume
    return None
