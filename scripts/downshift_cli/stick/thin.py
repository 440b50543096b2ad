"""Copies a large stick without its empty parts, and writes the copy's changes back."""

import errno
import os
import re
import struct
from collections.abc import Iterator
from pathlib import Path

from . import partitions
from .mbr import SECTOR

Span = tuple[int, int]  # the first byte, and the one after the last
BLOCK = 1 << 20
PATCH_BLOCK = 1 << 16
# BytsPerSec, SecPerClus, RsvdSecCnt, NumFATs, RootEntCnt, TotSec16, FATSz16, TotSec32, FATSz32
PARAMETERS = struct.Struct("<11xHBHBHHxH8xII")
FOLDER_ENTRY = 32
FIRST_CLUSTER = 2
FEWEST_FAT16_CLUSTERS = 4085
FREE_ENTRIES = re.compile(rb"\0{64,}")


def _free_clusters(disk: int, offset: int) -> Iterator[Span]:
    """Of a FAT16 or FAT32 volume. Anything else has none."""
    record = os.pread(disk, SECTOR, offset).ljust(SECTOR, b"\0")
    sector, per_cluster, reserved, fats, root, few, short_fat, many, long_fat = (
        PARAMETERS.unpack_from(record))
    if sector != SECTOR or not per_cluster or fats not in (1, 2) or b"FAT" not in record[:90]:
        return
    fat, entry = short_fat or long_fat, 2 if short_fat else 4
    data = reserved + fats * fat + -(-root * FOLDER_ENTRY // SECTOR)
    clusters = ((few or many) - data) // per_cluster
    if clusters < FEWEST_FAT16_CLUSTERS or (clusters + FIRST_CLUSTER) * entry > fat * SECTOR:
        return
    table = os.pread(disk, clusters * entry, offset + reserved * SECTOR + FIRST_CLUSTER * entry)
    start, cluster = offset + data * SECTOR, per_cluster * SECTOR
    for run in FREE_ENTRIES.finditer(table):
        yield start + -(-run.start() // entry) * cluster, start + run.end() // entry * cluster


def _used(image: Path, disk: int) -> Iterator[Span]:
    position, size = 0, os.fstat(disk).st_size
    for start, end in sorted(span for offset in partitions.offsets(image)
                             for span in _free_clusters(disk, offset)):
        yield position, min(start, size)
        position = max(position, end)
    yield position, size


def _without_holes(disk: int, start: int, end: int) -> Iterator[Span]:
    while start < end:
        try:
            start = os.lseek(disk, start, os.SEEK_DATA)
        except OSError as error:
            if error.errno == errno.ENXIO:  # only a hole is left
                return
            raise
        hole = os.lseek(disk, start, os.SEEK_HOLE)
        yield start, min(hole, end)
        start = hole


def _blocks(disk: int, spans: list[Span], size: int) -> Iterator[Span]:
    for span in spans:
        for start, end in _without_holes(disk, *span):
            for at in range(start, end, size):
                yield at, min(at + size, end)


def copy(original: Path, target: Path) -> None:
    """Free clusters read as zeros in the copy."""
    with original.open("rb") as source, target.open("wb") as file:
        disk = source.fileno()
        file.truncate(original.stat().st_size)
        for start, end in _blocks(disk, list(_used(original, disk)), BLOCK):
            block = os.pread(disk, end - start, start)
            if block != bytes(len(block)):
                file.seek(start)
                file.write(block)


def differences(changed: Path, original: Path) -> list[Span]:
    with changed.open("rb") as new_file, original.open("rb") as old_file:
        new, old = new_file.fileno(), old_file.fileno()
        # Some file systems keep written zeros as a hole, so what is in use counts too.
        spans = {*_blocks(new, [(0, changed.stat().st_size)], PATCH_BLOCK),
                 *_blocks(old, list(_used(changed, new)), PATCH_BLOCK)}
        return [(start, end) for start, end in sorted(spans)
                if os.pread(new, end - start, start) != os.pread(old, end - start, start)]


def patch(changed: Path, original: Path, spans: list[Span]) -> None:
    """From the end, so that data is there before a FAT points to it."""
    with changed.open("rb") as source, original.open("r+b") as file:
        for start, end in reversed(spans):
            file.seek(start)
            file.write(os.pread(source.fileno(), end - start, start))
        file.flush()
        os.fsync(file.fileno())
