"""Sets a PE file's NX_COMPAT flag, for which objcopy has no option.

The flag promises that the program runs no data and writes no code. Some firmware starts nothing
without it.
"""

import argparse
import struct
from pathlib import Path

E_LFANEW = 0x3c  # holds the PE signature's offset
OPTIONAL_HEADER = 24  # from the signature
CHECKSUM = OPTIONAL_HEADER + 64
DLL_CHARACTERISTICS = OPTIONAL_HEADER + 70
IMAGE_DLLCHARACTERISTICS_NX_COMPAT = 0x0100


def checksum(image: bytearray) -> int:
    """The ones' complement sum of the 16-bit words, plus the length."""
    total = sum(image[0::2]) + (sum(image[1::2]) << 8)
    return (total - 1) % 0xffff + 1 + len(image)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    file = parser.parse_args().file
    image = bytearray(file.read_bytes())
    (header,) = struct.unpack_from("<I", image, E_LFANEW)
    struct.pack_into("<H", image, header + DLL_CHARACTERISTICS, IMAGE_DLLCHARACTERISTICS_NX_COMPAT)
    struct.pack_into("<I", image, header + CHECKSUM, 0)
    struct.pack_into("<I", image, header + CHECKSUM, checksum(image))
    file.write_bytes(image)


if __name__ == "__main__":
    main()
