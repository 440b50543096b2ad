"""Firmware volumes, after the Platform Initialization specification, volume 3."""

import lzma
import struct
from uuid import UUID

LZMA_SECTION = UUID("ee4e5898-3914-4259-9d6e-dc7bd79403cf")
# EFI_GUID_DEFINED_SECTION: its size and type, the GUID, where the data starts, and attributes.
SECTION = struct.Struct("<I16sHH")
GUID_IN_SECTION = 4
SECTION_HEADER_SIZE = 4
SECTION_USER_INTERFACE = b"\x15"  # it holds the module's name
# EFI_FIRMWARE_VOLUME_HEADER, from the volume's length to the count and size of its blocks.
VOLUME = struct.Struct("<Q4sIHHIII")
FIELDS_IN_VOLUME, SIGNATURE_IN_VOLUME, CHECKSUM_IN_VOLUME = 32, 40, 50
# EFI_FFS_FILE_HEADER: its name, checksum, type and attributes, then its size and state.
FILE = struct.Struct("<16sHBBI")
FILE_ALIGNMENT = 8
SIZE_MASK = 0xffffff
EFI_FILE_DELETED = 0x10  # a state's bit is set by clearing it, and no checksum covers it
LZMA_SIZE = slice(5, 13)


def files_of(volumes, volume):
    """Where each starts and ends."""
    start = volume + VOLUME.unpack_from(volumes, volume + FIELDS_IN_VOLUME)[3]
    while (size := FILE.unpack_from(volumes, start)[-1] & SIZE_MASK) != SIZE_MASK:
        yield start, start + size
        start += size + -size % FILE_ALIGNMENT


def delete_modules(volumes, volume, names):
    """Returns where the volume's last file ends."""
    marks = [SECTION_USER_INTERFACE + f"{name}\0".encode("utf-16le") for name in names]
    for file, end in files_of(volumes, volume):
        if any(mark in volumes[file:end] for mark in marks):
            body = file + FILE.size
            volumes[body - 1] &= ~EFI_FILE_DELETED
            volumes[body:end] = bytes(end - body)
    return end


def cut_off_free_space(volumes, volume, used_end):
    """Of the last volume, which is a section's content."""
    _, signature, attributes, header_size, _, rest, _, block = VOLUME.unpack_from(
        volumes, volume + FIELDS_IN_VOLUME)
    blocks = (used_end - volume) // block + 2
    VOLUME.pack_into(volumes, volume + FIELDS_IN_VOLUME, blocks * block, signature, attributes,
                     header_size, 0, rest, blocks, block)
    words = struct.unpack_from(f"<{header_size // 2}H", volumes, volume)
    struct.pack_into("<H", volumes, volume + CHECKSUM_IN_VOLUME, -sum(words) & 0xffff)
    section = volume - SECTION_HEADER_SIZE
    volumes[section:volume - 1] = (SECTION_HEADER_SIZE + blocks * block).to_bytes(3, "little")
    del volumes[volume + blocks * block:]


def without_modules(flash, names):
    """OVMF packs two volumes, PEI's and DXE's. A name that neither has is passed over."""
    section = flash.index(LZMA_SECTION.bytes_le) - GUID_IN_SECTION
    size, _, data, _ = SECTION.unpack_from(flash, section)
    start, end = section + data, section + (size & SIZE_MASK)
    volumes = bytearray(lzma.decompress(flash[start:end], lzma.FORMAT_ALONE))
    pei = volumes.index(b"_FVH") - SIGNATURE_IN_VOLUME
    pei_end = pei + VOLUME.unpack_from(volumes, pei + FIELDS_IN_VOLUME)[0]
    dxe = volumes.index(b"_FVH", pei_end) - SIGNATURE_IN_VOLUME
    delete_modules(volumes, pei, names)
    cut_off_free_space(volumes, dxe, delete_modules(volumes, dxe, names))

    packed = bytearray(lzma.compress(volumes, lzma.FORMAT_ALONE))
    packed[LZMA_SIZE] = len(volumes).to_bytes(8, "little")
    assert len(packed) <= end - start
    return flash[:start] + packed.ljust(end - start) + flash[end:]
