"""Firmware volumes, after the Platform Initialization specification, volume 3."""

import lzma
import struct
from uuid import UUID

LZMA_SECTION = UUID("ee4e5898-3914-4259-9d6e-dc7bd79403cf")
# EFI_GUID_DEFINED_SECTION: its size and type, the GUID, where the data starts, and attributes.
SECTION = struct.Struct("<I16sHH")
GUID_IN_SECTION = 4
# EFI_FIRMWARE_VOLUME_HEADER, from its signature to its length.
VOLUME = struct.Struct("<4sIH")
SIGNATURE_IN_VOLUME = 40
# EFI_FFS_FILE_HEADER: its name, checksum, type and attributes, then its size and state.
FILE = struct.Struct("<16sHBBI")
FILE_ALIGNMENT = 8
SIZE_MASK = 0xffffff
EFI_FILE_DELETED = 0x10  # a state's bit is set by clearing it, and no checksum covers it
LZMA_SIZE = slice(5, 13)


def files_of_first_volume(volumes):
    """Where each starts and ends."""
    signature = volumes.index(b"_FVH")
    start = signature - SIGNATURE_IN_VOLUME + VOLUME.unpack_from(volumes, signature)[-1]
    while (size := FILE.unpack_from(volumes, start)[-1] & SIZE_MASK) != SIZE_MASK:
        yield start, start + size
        start += size + -size % FILE_ALIGNMENT


def without_module(flash, name):
    """Deletes a PEI module, if there is one of that name."""
    section = flash.index(LZMA_SECTION.bytes_le) - GUID_IN_SECTION
    size, _, data, _ = SECTION.unpack_from(flash, section)
    start, end = section + data, section + (size & SIZE_MASK)
    volumes = bytearray(lzma.decompress(flash[start:end], lzma.FORMAT_ALONE))
    for file, file_end in files_of_first_volume(volumes):
        if name.encode("utf-16le") in volumes[file:file_end]:
            body = file + FILE.size
            volumes[body - 1] &= ~EFI_FILE_DELETED
            volumes[body:file_end] = bytes(file_end - body)

    packed = bytearray(lzma.compress(volumes, lzma.FORMAT_ALONE, preset=9 | lzma.PRESET_EXTREME))
    packed[LZMA_SIZE] = len(volumes).to_bytes(8, "little")
    if len(packed) > end - start:
        print(f"{name} stays, as the rest does not pack into the room that there is")
        return flash
    return flash[:start] + packed.ljust(end - start) + flash[end:]
