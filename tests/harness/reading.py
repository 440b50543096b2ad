"""Reads a screenshot of a framebuffer as a person would: text, and the colours at places."""

import functools

from downshift_cli.machine.picture import Picture

from .command import BUILD

COLUMNS, ROWS = 80, 25
FONT_16_OFFSET = 256 * (8 + 14)
DOTS = 9


@functools.cache
def font():
    data = (BUILD / "fonts.bin").read_bytes()[FONT_16_OFFSET:]
    return {chr(code): int.from_bytes(data[code * 16:][:16], "big") for code in range(0x20, 0x7f)}


def turned_back(picture, degrees):
    """As it looks on a panel that needs `rotate` to be so many degrees."""
    for _ in range(degrees // 90):
        rgb = bytearray(len(picture.rgb))
        for y in range(picture.height):
            for channel in range(3):
                rgb[y * 3 + channel::picture.height * 3] = picture.row(y)[channel::3][::-1]
        picture = Picture(picture.height, picture.width, bytes(rgb))
    return picture


def part_of(picture, x, y, width, height):
    """The left, top, width and height of a part of the 4:3 picture, cut into so many parts."""
    wide = min(picture.width, picture.height * 4 // 3)
    tall = min(picture.height, picture.width * 3 // 4)
    left, top = x * wide // width, y * tall // height
    return ((picture.width - wide) // 2 + left, (picture.height - tall) // 2 + top,
            (x + 1) * wide // width - left, (y + 1) * tall // height - top)


def colour_at(picture, x, y, width, height):
    left, top, wide, tall = part_of(picture, x, y, width, height)
    return picture.pixel(left + wide // 2, top + tall // 2)


def cell_colour(picture, column, row, rows=ROWS):
    return colour_at(picture, column, row, COLUMNS, rows)


def character_at(picture, column, row):
    left, top, wide, tall = part_of(picture, column, row, COLUMNS, ROWS)
    xs = [left + int((x + 0.5) * wide / DOTS) for x in range(8)]
    dots = [sum(picture.pixel(x, top + int((y + 0.5) * tall / 16))) for y in range(16) for x in xs]
    contrast = max(abs(dot - dots[0]) for dot in dots)
    seen = sum((2 * abs(dot - dots[0]) > contrast > 0) << place
               for place, dot in enumerate(reversed(dots)))
    return min(font(), key=lambda character: (font()[character] ^ seen).bit_count())


def shows(picture, text, row, column=0):
    return all(character_at(picture, column + index, row) == character
               for index, character in enumerate(text))


def corner_line(picture, length, line=0):
    """As the loader draws a step: in the corner, each dot a square."""
    scale = 1 + picture.width // 1280
    glyphs = {dots: character for character, dots in font().items()}
    cells = ("".join("01"[any(picture.pixel((column * 8 + x) * scale, (line * 16 + y) * scale))]
                     for y in range(16) for x in range(8)) for column in range(length))
    return "".join(glyphs.get(int(cell, 2), "?") for cell in cells)
