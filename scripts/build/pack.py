"""Packs a file for the loader to carry. efi/text/packed.h describes the format."""

import argparse
import struct
from pathlib import Path

LONGEST_RUN = 0x80
WORD = 8
PADDING = bytes(WORD)
IS_REPEAT = 0x8000
LENGTH_SHIFT = 12
FARTHEST = 1 << LENGTH_SHIFT
LENGTH_GOES_ON = 7
SHORTEST_REPEAT = 3
LONGEST_REPEAT = SHORTEST_REPEAT + LENGTH_GOES_ON + 0xff


def widened(data: bytes, at: int, length: int, distance: int) -> tuple[int, int]:
    """unpack() is quicker if it can take whole words, and so from a word back or further."""
    if distance >= WORD or not length:
        return length, distance
    further = data.rfind(data[at:at + length], max(0, at - FARTHEST), max(0, at + length - WORD))
    return (length, at - further) if further >= 0 else (min(length, WORD), distance)


def longest_repeat(data: bytes, at: int) -> tuple[int, int]:
    """Its length and distance, or zeros."""
    best = (0, 0)
    for length in range(SHORTEST_REPEAT, min(LONGEST_REPEAT, len(data) - at) + 1):
        found = data.rfind(data[at:at + length], max(0, at - FARTHEST), at + length - 1)
        if found < 0:
            break
        best = (length, at - found)
    return widened(data, at, *best)


def runs(data: bytes) -> bytes:
    pieces = (data[start:start + LONGEST_RUN] for start in range(0, len(data), LONGEST_RUN))
    return b"".join(bytes([len(piece) - 1]) + piece for piece in pieces)


def repeat(length: int, distance: int) -> bytes:
    length -= SHORTEST_REPEAT
    command = IS_REPEAT | min(length, LENGTH_GOES_ON) << LENGTH_SHIFT | distance - 1
    more = [length - LENGTH_GOES_ON] if length >= LENGTH_GOES_ON else []
    return struct.pack(">H", command) + bytes(more)


def pack(data: bytes) -> bytes:
    packed = bytearray(struct.pack("<I", len(data)))
    run_start = at = 0
    while at < len(data):
        length, distance = longest_repeat(data, at)
        # The shortest would break a run in two, and gain nothing.
        if length > SHORTEST_REPEAT or (length and at == run_start):
            packed += runs(data[run_start:at]) + repeat(length, distance)
            run_start = at = at + length
        else:
            at += 1
    return bytes(packed + runs(data[run_start:]) + PADDING)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("output", type=Path)
    args = parser.parse_args()
    args.output.write_bytes(pack(args.source.read_bytes()))


if __name__ == "__main__":
    main()
