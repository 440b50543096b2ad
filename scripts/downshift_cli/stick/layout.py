"""Sizes a stick to its files and writes it: an MBR, and one FAT partition at 1 MiB."""

import zlib
from dataclasses import dataclass, field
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


@dataclass
class ForDos:
    """What a stick needs besides its files, if a DOS is to use it as a drive."""

    folders: list[str] = field(default_factory=list)  # the empty ones too
    dated: set[str] = field(default_factory=set)  # files that keep their date, which MAKE goes by


DOS_SPARE = 64 * MIB  # for what DOS writes, and what the user adds
ROOT_ENTRIES = 512
ENTRIES_IN_A_SECTOR = 16
FAT16 = 0x06  # the only one of these that MS-DOS 6 knows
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


def _folders(files: dict[str, Path], others: list[str]) -> list[str]:
    """Parents first, and each once in whatever letter case."""
    names = sorted([*others, *(str(folder) for name in files
                               for folder in PurePosixPath(name).parents[:-1])])
    return list({name.upper(): name for name in names}.values())


def _root_option(names: list[str]) -> list[str]:
    """FAT16's root folder cannot grow, so half of it is left free."""
    entries = _round_up(2 * sum("/" not in name for name in names), ROOT_ENTRIES)
    return ["-r", str(entries // ENTRIES_IN_A_SECTOR)]


def write_stick(image: Path, files: dict[str, Path], room: dict[str, int],
                dos: ForDos | None = None) -> None:
    """`files` maps a path from the stick's root to the file to put there.

    `room` has the size that some of them may grow to.
    """
    folders = _folders(files, dos.folders if dos else [])
    sizes = [max(path.stat().st_size, room.get(name, 0)) for name, path in files.items()]
    chosen, size = choose_format(sizes + ([DOS_SPARE, *(0 for _ in folders)] if dos else []))
    kind, options = chosen.partition_type, ["-F"]
    if kind == FAT16_LBA:
        kind, options = (FAT16, _root_option([*files, *folders])) if dos else (kind, [])
    first, count = PARTITION_OFFSET // SECTOR, size // SECTOR
    identity = _identify(files)
    with image.open("wb") as file:
        file.write(mbr.with_one_partition(identity, kind, first, count))
        file.truncate(PARTITION_OFFSET + size)

    volume = Volume(image, PARTITION_OFFSET)
    volume.format(*options,
                  "-T", str(count), "-H", str(first), "-c", str(chosen.cluster // SECTOR),
                  "-h", str(mbr.HEADS), "-s", str(mbr.SECTORS_PER_TRACK),
                  "-N", f"{identity:08x}", "-v", LABEL)
    for folder in folders:
        volume.make_folder(folder)
    for name in sorted(files):
        volume.put(name, files[name], bool(dos and name in dos.dated))
