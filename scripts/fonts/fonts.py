"""Gathers code page 437 in a VGA's three sizes (struct rom_fonts) from Linux console fonts."""

import argparse
import gzip
import struct
from pathlib import Path

HEIGHTS = (8, 14, 16)
# No one file has every character. The first keeps single and double lines apart.
FAMILIES = ("FullGreek", "Uni2")
CODE_PAGE = (" ☺☻♥♦♣♠•◘○◙♂♀♪♫☼▶◀↕‼¶§▬↨↑↓→←∟↔▲▼" + bytes(range(0x20, 0x7f)).decode() + "⌂"
             + bytes(range(0x80, 0x100)).decode("cp437"))

PSF1_HEADER = struct.Struct("<2sBB")
PSF1_MAGIC = b"\x36\x04"
PSF1_512_GLYPHS = 0x01
PSF1_NEXT_GLYPH = "\uffff"


def read_psf(path: Path) -> dict[str, bytes]:
    try:
        data = gzip.decompress(path.read_bytes())
    except OSError as error:
        raise SystemExit(f"{path}: {error.strerror}; it comes with console-setup-linux, and "
                         "make CONSOLE_FONTS=FOLDER says where that has put it")
    magic, mode, height = PSF1_HEADER.unpack_from(data)
    if magic != PSF1_MAGIC:
        raise SystemExit(f"{path}: not a version 1 PSF font")
    dots = data[PSF1_HEADER.size:]
    table = dots[(512 if mode & PSF1_512_GLYPHS else 256) * height:].decode("utf-16-le")
    return {character: dots[index * height:][:height]
            for index, characters in enumerate(table.split(PSF1_NEXT_GLYPH))
            for character in characters}


def read_size(folder: Path, height: int) -> dict[str, bytes]:
    glyphs: dict[str, bytes] = {}
    for family in reversed(FAMILIES):
        glyphs |= read_psf(folder / f"{family}-VGA{height}.psf.gz")
    return glyphs


def squeeze(glyph: bytes, height: int) -> bytes:
    lines = bytearray(height)
    for index, line in enumerate(glyph):
        lines[index * height // len(glyph)] |= line
    return bytes(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("output", type=Path)
    args = parser.parse_args()

    sizes = {height: read_size(args.folder, height) for height in HEIGHTS}
    tallest = sizes[max(HEIGHTS)]
    args.output.write_bytes(b"".join(
        sizes[height].get(character) or squeeze(tallest[character], height)
        for height in HEIGHTS for character in CODE_PAGE))


if __name__ == "__main__":
    main()
