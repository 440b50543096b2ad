"""What the BIOS data area and the text screen tell an observer outside the machine."""

import re
import struct

from .qmp import Qmp

# As in include/hw/bda.h and include/hw/memory_map.h.
BDA = 0x400
BDA_SIZE = 0x100
KEY_HEAD, KEY_TAIL = 0x1a, 0x1c
COLUMNS, PAGE_START, LAST_ROW = 0x4a, 0x4e, 0x84
KEY_BUFFER_START, KEY_BUFFER_END = 0x80, 0x82
USUAL_KEY_BUFFER = (0x1e, 0x3e)
KEY_SIZE = 2
TEXT_SCREEN = 0xb8000
TEXT_WINDOW_SIZE = 0x8000
CELL_SIZE = 2
USUAL_COLUMNS, USUAL_ROWS = 80, 25
MOVED_TEXT_SCREEN = re.compile(r"downshift: assist: text memory is at ([0-9A-Fa-f]+)h")


def _words(bda: bytes, *offsets: int) -> tuple[int, ...]:
    return tuple(struct.unpack_from("<H", bda, offset)[0] for offset in offsets)


def bios_is_up(qmp: Qmp) -> bool:
    return _words(qmp.memory(BDA, BDA_SIZE), KEY_BUFFER_START, KEY_BUFFER_END) == USUAL_KEY_BUFFER


def keys_waiting(qmp: Qmp) -> int:
    bda = qmp.memory(BDA, BDA_SIZE)
    head, tail, start, end = _words(bda, KEY_HEAD, KEY_TAIL, KEY_BUFFER_START, KEY_BUFFER_END)
    if not (start <= head < end and start <= tail < end):
        return 0
    return (tail - head) % (end - start) // KEY_SIZE


def text_address(serial: str) -> int:
    """The assist shows the payload other memory at B8000h, and says which."""
    moved = MOVED_TEXT_SCREEN.search(serial)
    return int(moved[1], 16) if moved else TEXT_SCREEN


def text_screen(qmp: Qmp, address: int) -> list[str]:
    """The rows of the page on display."""
    bda = qmp.memory(BDA, BDA_SIZE)
    columns, start = _words(bda, COLUMNS, PAGE_START)
    rows = max(bda[LAST_ROW] + 1, USUAL_ROWS)
    # A kernel may have put the data area to its own use.
    if not columns or start + columns * rows * CELL_SIZE > TEXT_WINDOW_SIZE:
        columns, rows, start = USUAL_COLUMNS, USUAL_ROWS, 0
    cells = qmp.memory(address + start, columns * rows * CELL_SIZE)
    text = cells[::CELL_SIZE].replace(b"\0", b" ").decode("cp437")
    return [text[row * columns:(row + 1) * columns] for row in range(rows)]
