"""Finds a triple fault, and what led to it, in QEMU's log of interrupts."""

import re
import threading

from .emulator import read_some
from .exceptions import Fault, Place

# QEMU logs over a kilobyte for each interrupt, without end. Only the last part matters.
KEPT_SIZE = 1 << 17
LAST_EXCEPTIONS = 6
DOUBLE_FAULT = 8
CONTRIBUTORY = {0, 10, 11, 12, 13}  # one in the delivery of another makes a double fault
# The line on delivery is there only in protected mode, and not for the last exception.
EXCEPTION = re.compile(
    r"check_exception old: 0x(?P<earlier>\w+) new 0x(?P<raised>\w+)\n"
    r"(?: *\d+: v=(?P<vector>\w+) e=(?P<error>\w+) i=0 cpl=\d IP=(?P<cs>\w+):(?P<ip>\w+)"
    r" pc=(?P<linear>\w+)(?:.* CR2=(?P<cr2>\w+))?)?")


class InterruptLog:
    def __init__(self) -> None:
        self._tail = bytearray()

    def follow(self, descriptor: int) -> None:
        """In a thread: with the pipe full, QEMU would not answer on its monitor."""
        self._reader = threading.Thread(target=self._read, args=[descriptor], daemon=True)
        self._reader.start()

    def _read(self, descriptor: int) -> None:
        while data := read_some(descriptor):
            self._tail += data
            del self._tail[:-KEPT_SIZE]

    def triple_fault(self) -> list[Fault] | None:
        """Call it after QEMU has ended."""
        self._reader.join()
        before, found, _ = self._tail.decode(errors="replace").partition("Triple fault")
        if not found:
            return None
        return [_fault(match) for match in EXCEPTION.finditer(before)][-LAST_EXCEPTIONS:]


def _fault(match: re.Match[str]) -> Fault:
    numbers = {name: int(text, 16) for name, text in match.groupdict().items() if text}
    place = Place(numbers["cs"], numbers["ip"], numbers["linear"]) if "cs" in numbers else None
    is_double = {numbers["earlier"], numbers["raised"]} <= CONTRIBUTORY
    vector = numbers.get("vector", DOUBLE_FAULT if is_double else numbers["raised"])
    return Fault(vector, numbers.get("error"), place, numbers.get("cr2"))
