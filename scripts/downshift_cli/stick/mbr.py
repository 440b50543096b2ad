"""The master boot record."""

import struct
from pathlib import Path

SECTOR = 512
HEADS = 64
SECTORS_PER_TRACK = 32
LAST_CYLINDER = 1023

DISK_ID_OFFSET = 0x1b8
TABLE_OFFSET = 0x1be
ENTRY = struct.Struct("<B3sB3sII")  # flags, first CHS, type, last CHS, first sector, sectors
ENTRY_COUNT = 4
ACTIVE = 0x80
SIGNATURE = b"\x55\xaa"
# On a machine that has a BIOS after all: int 18h for the next boot device, else halt.
NOT_BOOTABLE = b"\xcd\x18\xf4\xeb\xfd"


def _chs(sector: int) -> bytes:
    track, index = divmod(sector, SECTORS_PER_TRACK)
    cylinder, head = divmod(track, HEADS)
    if cylinder > LAST_CYLINDER:
        cylinder, head, index = LAST_CYLINDER, HEADS - 1, SECTORS_PER_TRACK - 1
    return bytes([head, (index + 1) | (cylinder >> 8 << 6), cylinder & 0xff])


def with_one_partition(disk_id: int, partition_type: int, first: int, count: int) -> bytes:
    record = bytearray(NOT_BOOTABLE.ljust(SECTOR - len(SIGNATURE), b"\0") + SIGNATURE)
    struct.pack_into("<I", record, DISK_ID_OFFSET, disk_id)
    ENTRY.pack_into(record, TABLE_OFFSET, ACTIVE, _chs(first), partition_type,
                    _chs(first + count - 1), first, count)
    return bytes(record)


def has_our_code(record: bytes) -> bool:
    return record.startswith(NOT_BOOTABLE.ljust(DISK_ID_OFFSET, b"\0"))


def is_ours(image: Path) -> bool:
    with image.open("rb") as file:
        return has_our_code(file.read(SECTOR)) and bool(partition_offsets(image))


def partition_offsets(image: Path) -> list[int]:
    """In bytes. Empty if the file has no MBR."""
    with image.open("rb") as file:
        record = file.read(SECTOR)
    if record[SECTOR - len(SIGNATURE):] != SIGNATURE:
        return []
    entries = ENTRY.iter_unpack(record[TABLE_OFFSET:TABLE_OFFSET + ENTRY_COUNT * ENTRY.size])
    size = image.stat().st_size
    return [first * SECTOR for _, _, kind, _, first, _ in entries
            if kind and 0 < first * SECTOR < size]
