"""Follows a machine until its run is over."""

import os
import select
import sys
import time
from typing import BinaryIO

from ..errors import note, report
from .console import Console
from .emulator import Emulator, read_some
from .outcome import EXIT_ERROR, EXIT_NOT_SEEN, EXIT_TIMEOUT, Stop

TICK = 0.1
SECONDS_TO_POWER_OFF = 2


def watch(machine: Emulator, expected: list[str], timeout: float | None, stay: bool,
          log: BinaryIO | None) -> int:
    console = Console(sys.stdout.buffer)
    text = ""
    deadline = time.monotonic() + (timeout or float("inf"))
    ending = float("inf")

    def read_serial() -> bool:
        nonlocal text
        data = read_some(machine.serial)
        if log:
            log.write(data)
            log.flush()
        text += console.feed(data)
        return bool(data)

    def read_input() -> bool:
        data = read_some(0)
        os.write(machine.serial, data)
        return bool(data)

    readers = {**machine.readers, machine.serial: read_serial, 0: read_input}
    while True:
        ready = select.select(readers, [], [], 0 if machine.stop else TICK)[0]
        for descriptor in ready:
            if not readers[descriptor]():
                del readers[descriptor]
        if expected and all(wanted in text for wanted in expected):
            return 0
        if machine.stop and not ready:
            break
        machine.check()
        now = time.monotonic()
        if (console.exit_code is not None or console.refusal) and not stay:
            ending = min(ending, now + SECONDS_TO_POWER_OFF)
        if now > ending:
            break
        if now > deadline:
            report(f"timed out after {timeout:g} s")
            return EXIT_TIMEOUT
    if console.exit_code is not None:
        return console.exit_code or (EXIT_NOT_SEEN if expected else 0)
    if console.refusal:
        report(f"the firmware did not start the loader: {console.refusal}")
    elif machine.stop is Stop.FAILED:
        report(f"{machine.name} failed: {machine.failure()}")
    elif machine.stop is Stop.RESET:
        exceptions = machine.triple_fault()
        report("the machine rebooted" if exceptions is None
               else "triple fault: " + ", ".join(exceptions))
    else:
        note("the machine powered off")
        return EXIT_NOT_SEEN if expected else 0
    return EXIT_ERROR
