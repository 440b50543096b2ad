"""Holds one BIOS's answers against another's, but for the differences that are intended."""

import re
from dataclasses import dataclass

from harness.remote import Registers

from .record import NAMES, NOISE

WHOLE = None  # the part that a text has
FLAG_BITS = {"carry": 0x01, "zero": 0x40}


def with_part(answer, part, value):
    if part is WHOLE:
        return value
    if isinstance(answer, bytes):
        data = bytes.fromhex(value)
        return answer[:part] + data + answer[part + len(data):]
    if bit := FLAG_BITS.get(part):
        part, value = "flags", answer.flags & ~bit | bit * value
    return Registers(answer.raw, **{part: value})


def shown(answer):
    """Two answers agree if they read the same."""
    if isinstance(answer, Registers):
        return " ".join(f"{name}={getattr(answer, name):X}" for name in NAMES
                        if getattr(answer, name) != getattr(NOISE, name))
    return answer.hex(" ") if isinstance(answer, bytes) else answer


@dataclass
class Difference:
    question: str  # a pattern
    parts: dict  # our value for each: a number, a range of them, bytes in hex, or a text
    reason: str

    def covers(self, name):
        return re.fullmatch(self.question, name)

    def applied(self, theirs, ours, but=()):
        """What our answer must be."""
        for part, value in self.parts.items():
            if isinstance(value, range):
                value = getattr(ours, part) if getattr(ours, part) in value else value.start
            if part not in but:
                theirs = with_part(theirs, part, value)
        return theirs


def unexplained(theirs, ours, intended):
    """A report for each answer that is not what it must be."""
    reports = []
    for name, wanted in theirs.items():
        for difference in intended:
            if difference.covers(name):
                wanted = difference.applied(wanted, ours[name])
        if shown(wanted) != shown(ours[name]):
            reports.append(f"{name}\n   SeaBIOS:   {shown(theirs[name])}\n"
                           f"   wanted:    {shown(wanted)}\n   Downshift: {shown(ours[name])}")
    return reports


def needless(theirs, ours, intended):
    """The parts that are named, though they differ in no answer."""
    return [(difference.question, part) for difference in intended for part in difference.parts
            if all(shown(difference.applied(theirs[name], ours[name], but=[part]))
                   == shown(ours[name]) for name in theirs if difference.covers(name))]
