"""Compressed files."""

import bz2
import gzip
import lzma
import os
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Protocol

from ..errors import UserError
from ..stick.fat import LARGEST_FILE, TOO_LARGE_ADVICE

BLOCK = 1 << 20
GZIP_MAGIC = b"\x1f\x8b\x08"
XZ_MAGIC = b"\xfd7zXZ\0"
BZIP2_MAGIC, BZIP2_BLOCK_MAGIC = b"BZh", b"1AY&SY"
OPENERS: dict[str, Callable[[Path], gzip.GzipFile | lzma.LZMAFile | bz2.BZ2File]] = {
    "gzip": gzip.GzipFile, "xz": lzma.LZMAFile, "bzip2": bz2.BZ2File}


class Stream(Protocol):
    def read(self, size: int, /) -> bytes: ...


def format_of(head: bytes) -> str | None:
    if head.startswith(BZIP2_MAGIC) and head[4:].startswith(BZIP2_BLOCK_MAGIC):
        return "bzip2"
    return "xz" if head.startswith(XZ_MAGIC) else "gzip" if head.startswith(GZIP_MAGIC) else None


def save(stream: Stream, target: Path, subject: str) -> None:
    """Blocks of zeros take no room."""
    with target.open("wb") as file:
        while block := read(stream, BLOCK, subject):
            if file.tell() + len(block) > LARGEST_FILE:
                raise UserError(f"{subject}: unpacks to 4 GiB or more, which a FAT stick cannot "
                                f"hold; {TOO_LARGE_ADVICE}")
            if block == bytes(len(block)):
                file.seek(len(block), os.SEEK_CUR)
            else:
                file.write(block)
        file.truncate()


def read(stream: Stream, size: int, subject: str) -> bytes:
    try:
        return stream.read(size)
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        raise UserError(f"{subject}: is damaged or cut short ({error}); fetch it again") from error


def unpack(source: Path, kind: str, target: Path, subject: str) -> None:
    with OPENERS[kind](source) as stream:
        save(stream, target, subject)
