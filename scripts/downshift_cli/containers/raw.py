"""From any file that holds an image to the plain image."""

import gzip
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path

from ..errors import UserError
from ..stick import mbr
from . import packed, vm_disks, zips

HEAD_SIZE = 512
PACKED_ENDINGS = (".xz", ".bz2", ".gz")


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(HEAD_SIZE)


def _new_file(scratch: Path, name: str) -> Path:
    return Path(tempfile.mkdtemp(dir=scratch), name)


def _is_stick(stream: packed.Stream) -> bool:
    with suppress(UserError):  # the loader says what is wrong with a damaged file
        return mbr.has_our_code(packed.read(stream, HEAD_SIZE, ""))
    return False


def _gzip_holds_stick(path: Path) -> bool:
    with gzip.open(path) as stream:
        return _is_stick(stream)


def _zipped_stick(path: Path) -> zipfile.ZipInfo | None:
    with suppress(UserError), zips.opened(path) as archive:
        if len(images := zips.images_in(archive)) == 1:
            with zips.open_member(archive, images[0]) as stream:
                return images[0] if _is_stick(stream) else None
    return None


def plain(source: Path, scratch: Path, also_gzip: bool = False) -> Path:
    """`source` itself if there is nothing to do.

    The loader reads gzip and zip on its own, but a finished stick in one is no payload.
    """
    path = source
    if not path.is_file():
        return path
    kind = packed.format_of(_head(path))
    if kind and (kind != "gzip" or also_gzip or _gzip_holds_stick(path)):
        has_ending = source.suffix.lower() in PACKED_ENDINGS and source.stem.strip(".")
        path = _new_file(scratch, source.stem if has_ending else source.name)
        packed.unpack(source, kind, path, str(source))
    elif zips.is_zip(source) and (stick := _zipped_stick(source)):
        path = _new_file(scratch, "stick.img")
        with zips.opened(source) as archive:
            zips.extract(archive, stick, path)
    if kind := vm_disks.format_of(_head(path)):
        disk, path = path, _new_file(scratch, f"{path.stem}.img")
        vm_disks.convert(disk, kind, path, str(source))
    return path
