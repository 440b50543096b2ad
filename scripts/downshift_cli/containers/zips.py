"""Zip files. No name in one is ever used as a path on the host."""

import re
import stat
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from ..errors import UserError
from . import packed

MAGICS = (b"PK\x03\x04", b"PK\x05\x06")  # the second is that of an empty one
IMAGE_ENDINGS = (".img", ".ima", ".iso", ".vfd", ".flp", ".dsk", ".hdd", ".vhd")
ENCRYPTED = 0x01
UNIX_MODE_SHIFT = 16


def is_zip(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(MAGICS[0])) in MAGICS


@contextmanager
def opened(path: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except NotImplementedError as error:
        raise UserError(f"{path}: is packed by an old or rare method; unpack it with unzip, and "
                        "name the folder") from error
    except (zipfile.BadZipFile, ValueError) as error:
        raise UserError(f"{path}: is damaged or cut short ({error}); fetch it again") from error


def images_in(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    return [member for member in archive.infolist()
            if member.filename.lower().endswith(IMAGE_ENDINGS)]


def parts_of(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> tuple[str, ...]:
    """A member's path, if it is one inside the archive."""
    parts = tuple(part for part in re.split(r"[/\\]", member.filename) if part not in ("", "."))
    if ".." in parts or re.match(r"[/\\]|[A-Za-z]:", member.filename):
        raise UserError(f"{archive.filename}: {member.filename} lies outside the archive; "
                        "unpack what you trust, and name the folder")
    if stat.S_ISLNK(member.external_attr >> UNIX_MODE_SHIFT):
        raise UserError(f"{archive.filename}: {member.filename} is a link, which DOS cannot have; "
                        "unpack what you trust, and name the folder")
    return parts


def open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    if member.flag_bits & ENCRYPTED:
        raise UserError(f"{archive.filename}: {member.filename}: needs a password; unpack it, "
                        "and name the folder")
    if member.header_offset < 0:
        raise zipfile.BadZipFile("a file lies before its start")
    return archive.open(member)


def extract(archive: zipfile.ZipFile, member: zipfile.ZipInfo, target: Path) -> None:
    with open_member(archive, member) as stream:
        packed.save(stream, target, f"{archive.filename}: {member.filename}")
