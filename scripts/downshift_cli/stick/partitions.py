"""Where a disk's partitions start, by its MBR or its GPT."""

import struct
from pathlib import Path

from . import mbr
from .mbr import SECTOR

# Signature, PartitionEntryLBA, NumberOfPartitionEntries, SizeOfPartitionEntry
GPT_HEADER = struct.Struct("<8s64xQII")
GPT_SIGNATURE = b"EFI PART"
GPT_ENTRY = struct.Struct("<16s16xQ")  # PartitionTypeGUID, StartingLBA
LARGEST_TABLE = 1 << 20


def _gpt_offsets(image: Path) -> list[int]:
    size = image.stat().st_size
    with image.open("rb") as file:
        file.seek(SECTOR)
        signature, first, count, step = GPT_HEADER.unpack(
            file.read(GPT_HEADER.size).ljust(GPT_HEADER.size, b"\0"))
        if signature != GPT_SIGNATURE or step < GPT_ENTRY.size or first * SECTOR >= size:
            return []
        file.seek(first * SECTOR)
        table = file.read(min(count * step, LARGEST_TABLE))
    entries = (GPT_ENTRY.unpack_from(table, at)
               for at in range(0, len(table) - GPT_ENTRY.size + 1, step))
    return [start * SECTOR for kind, start in entries if any(kind) and 0 < start * SECTOR < size]


def offsets(image: Path) -> list[int]:
    """In bytes. A hybrid disk has both tables."""
    return list(dict.fromkeys([*_gpt_offsets(image), *mbr.partition_offsets(image)]))
