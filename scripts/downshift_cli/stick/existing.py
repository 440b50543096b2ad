"""A stick image that already holds Downshift."""

from pathlib import Path

from .. import checker
from . import partitions
from .contents import LOADERS, SETTINGS
from .volume import Volume

# Other systems' media have a BOOTX64.EFI too. Ours holds the name of its settings file.
LOADER_MARK = b"downshift.ini"
NOTEPAD_SETTINGS = f"{SETTINGS}.txt"


def find_stick(image: Path) -> Volume | None:
    """The volume that holds the loader."""
    if not image.is_file():
        return None
    for offset in partitions.offsets(image):
        volume = Volume(image, offset)
        if any(LOADER_MARK in (volume.read(name) or b"") for name in LOADERS):
            return volume
    return None


def check_settings(volume: Volume, scratch: Path, command: str,
                   *words: str | Path) -> checker.Findings:
    """Runs the checker on the settings that the loader would find."""
    text = volume.read(SETTINGS)
    if text is None:
        text = volume.read(NOTEPAD_SETTINGS) or b""
    (scratch / "downshift.ini").write_bytes(text)
    return checker.check(command, "--config", "downshift.ini", *words, folder=scratch)
