"""Sizes a stick to its files and writes it: an MBR, and one FAT partition at 1 MiB."""

import zlib
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from . import mbr
from .mbr import SECTOR
from .volume import Volume

MIB = 1 << 20
PARTITION_OFFSET = MIB
LABEL = "DOWNSHIFT"
SPARE = MIB  # for downshift.log, and for edits to downshift.ini
FAT_SHARE = 60  # two FATs take at most 8 bytes for each cluster of 512


@dataclass
class Format:
    largest: int  # bytes in the partition
    cluster: int
    partition_type: int


FAT16_LBA = 0x0e
FAT32_LBA = 0x0c
# The count of clusters alone decides a volume's type, so every row stays well inside the range
# of its own: 4085 to 65524 for FAT16. FAT12 is left out, as some firmware skips it on a disk.
# Within that, clusters are large: the firmware looks up each one as it reads.
SMALLEST = 3 * MIB
FORMATS = (
    Format(9 * MIB, 512, FAT16_LBA),
    Format(39 * MIB, 2048, FAT16_LBA),
    Format(159 * MIB, 8192, FAT16_LBA),
    Format(511 * MIB, 32768, FAT16_LBA),
    Format((1 << 32) * SECTOR, 4096, FAT32_LBA),
)


def _round_up(size: int, unit: int) -> int:
    return -(-size // unit) * unit


def choose_format(sizes: list[int]) -> tuple[Format, int]:
    """The format for files of these sizes, and the partition's size."""
    for candidate in FORMATS:
        # One more cluster for each file pays for its name and its folder.
        data = SPARE + sum(_round_up(size, candidate.cluster) + candidate.cluster for size in sizes)
        size = max(SMALLEST, _round_up(data + data // FAT_SHARE, MIB))
        if size <= candidate.largest:
            break
    return candidate, size


def _identify(files: dict[str, Path]) -> int:
    """Systems tell disks apart by this number, so it follows the content. Never zero."""
    checksum = 0
    for name in sorted(files):
        with files[name].open("rb") as file:
            checksum = zlib.crc32(name.encode() + file.read(MIB), checksum)
    return checksum or 1


def _folders(files: dict[str, Path]) -> list[str]:
    """Parents first, and each once in whatever letter case."""
    names = sorted(str(folder) for name in files for folder in PurePosixPath(name).parents[:-1])
    return list({name.upper(): name for name in names}.values())


def write_stick(image: Path, files: dict[str, Path], room: dict[str, int]) -> None:
    """`files` maps a path from the stick's root to the file to put there.

    `room` has the size that some of them may grow to.
    """
    chosen, size = choose_format([max(path.stat().st_size, room.get(name, 0))
                                  for name, path in files.items()])
    first, count = PARTITION_OFFSET // SECTOR, size // SECTOR
    identity = _identify(files)
    with image.open("wb") as file:
        file.write(mbr.with_one_partition(identity, chosen.partition_type, first, count))
        file.truncate(PARTITION_OFFSET + size)

    volume = Volume(image, PARTITION_OFFSET)
    volume.format(*(["-F"] if chosen.partition_type == FAT32_LBA else []),
                  "-T", str(count), "-H", str(first), "-c", str(chosen.cluster // SECTOR),
                  "-h", str(mbr.HEADS), "-s", str(mbr.SECTORS_PER_TRACK),
                  "-N", f"{identity:08x}", "-v", LABEL)
    for folder in _folders(files):
        volume.make_folder(folder)
    for name in sorted(files):
        volume.put(name, files[name])
