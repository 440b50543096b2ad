"""From any file that holds an image to the plain image."""

import tempfile
from pathlib import Path

from . import packed, vm_disks

HEAD_SIZE = 512
PACKED_ENDINGS = (".xz", ".bz2", ".gz")


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(HEAD_SIZE)


def _new_file(scratch: Path, name: str) -> Path:
    return Path(tempfile.mkdtemp(dir=scratch), name)


def plain(source: Path, scratch: Path, also_gzip: bool = False) -> Path:
    """`source` itself if there is nothing to do. The loader reads gzip on its own."""
    path = source
    if not path.is_file():
        return path
    kind = packed.format_of(_head(path))
    if kind and (kind != "gzip" or also_gzip):
        has_ending = source.suffix.lower() in PACKED_ENDINGS and source.stem.strip(".")
        path = _new_file(scratch, source.stem if has_ending else source.name)
        packed.unpack(source, kind, path, str(source))
    if kind := vm_disks.format_of(_head(path)):
        disk, path = path, _new_file(scratch, f"{path.stem}.img")
        vm_disks.convert(disk, kind, path, str(source))
    return path
