"""Runs many .COM programs in one boot, with tests/guests/pmode/batch.S."""

import re
import struct
import tempfile
from pathlib import Path

from .command import Result
from .guests import COM_ORIGIN, build_guest
from .session import Session

FRAMEBUFFER_ONLY = ["-vga", "none", "-device", "ramfb"]
SEGMENT_IMAGE_SIZE = 112 * 512
TAIL_OFFSET = 0x80
INT_20H = b"\xcd\x20"
MEMORY_END_SEGMENT = 0x8000
DISK_SIZE = 2 << 20
EXIT_LINE = re.compile(r"\[exit ([0-9A-F]{2})\]\n")


def segment_image(program, arguments):
    tail = f" {arguments}".encode() if arguments else b""
    psp = (INT_20H + struct.pack("<H", MEMORY_END_SEGMENT)).ljust(TAIL_OFFSET, b"\0")
    psp += bytes([len(tail)]) + tail + b"\r"
    # What the program does not set must not matter.
    image = psp.ljust(COM_ORIGIN, b"\0") + Path(program).read_bytes()
    return image.ljust(SEGMENT_IMAGE_SIZE, b"\xa5")


def batch_image(folder, jobs):
    disk = build_guest("pmode/batch.S", boot_sector=True).read_bytes()
    disk += b"".join(segment_image(*job) for job in jobs)
    image = Path(folder, "batch.img")
    image.write_bytes(disk.ljust(DISK_SIZE, b"\0"))
    return image


def run_batch(programs, *options, qemu=(), meanwhile=lambda machine: None):
    """Takes {name: (program, arguments)} and run()'s options, and returns {name: Result}.

    `meanwhile` gets the Session, to answer the programs.
    """
    with tempfile.TemporaryDirectory() as folder:
        image = batch_image(folder, programs.values())
        with Session(image, "--set", "kind=disk", *options, qemu=qemu) as machine:
            meanwhile(machine)
            machine.wait_for("downshift: exit ")
            parts = EXIT_LINE.split(machine.output)
    assert len(parts) == 2 * len(programs) + 1, "not every program came to an end"
    return {name: Result(int(code, 16), output, "")
            for name, output, code in zip(programs, parts[::2], parts[1::2])}
