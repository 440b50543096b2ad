"""Reads the answer of QEMU's monitor to "info registers"."""

import re

from .exceptions import Place

CODE_ADDRESS = re.compile(r"[ER]IP=(\w+).*?CS =(\w+) (\w+)", re.DOTALL)


def current_place(registers: str) -> Place | None:
    found = CODE_ADDRESS.search(registers)
    if not found:
        return None
    offset, segment, base = (int(number, 16) for number in found.groups())
    return Place(segment, offset, base + offset)
