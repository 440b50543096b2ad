"""Follows a machine until its run is over."""

import math
import os
import select
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from typing import BinaryIO

from . import bios_data
from .console import Console
from .emulator import Emulator, read_some, write_some
from .qmp import QmpError
from .terminal import STDIN, take_input
from .transcript import Lookout, Transcript
from .typist import Step, Typist

TICK = 0.02
SECONDS_BETWEEN_LOOKS = 0.1
SECONDS_TO_POWER_OFF = 2
START_UP_SIZE = 1 << 16  # of the serial text, with room for a menu and a verbose log


@dataclass
class Plan:
    expected: list[str]
    steps: list[Step]
    timeout: float | None
    stay: bool  # after the payload's exit
    payload_names: list[str]
    log: BinaryIO | None


class Watch:
    def __init__(self, machine: Emulator, plan: Plan) -> None:
        self.machine, self.plan = machine, plan
        self.console = Console(sys.stdout.buffer)
        self.timed_out = False
        self._transcript = Transcript(plan.payload_names)
        self._lookouts = [Lookout(self._transcript, text) for text in plan.expected]
        self._input = bytearray()
        self._bios_is_up = False
        self._next_look = 0.0
        self.typist = Typist(plan.steps, self._transcript, machine.qmp, self._input.extend,
                             self._has_started)
        os.set_blocking(machine.serial, False)
        machine.readers[machine.serial] = self._read_serial
        if take_input(machine.cleanup):
            machine.readers[STDIN] = self._read_input

    def unseen(self) -> list[str]:
        return [lookout.wanted for lookout in self._lookouts if not lookout.has_seen()]

    def saw_everything(self) -> bool:
        return bool(self._lookouts) and not self.unseen()

    def follow(self) -> None:
        deadline = time.monotonic() + (self.plan.timeout or math.inf)
        ending = math.inf
        while not self.saw_everything():
            if not self._exchange() and self.machine.stop:
                break
            self.machine.check()
            now = time.monotonic()
            with suppress(QmpError):  # check() reports a QEMU that has ended
                if now > self._next_look or self.machine.stop:
                    self._look()
                if not self.machine.stop:
                    self.typist.advance()
            if (self.console.exit_code is not None or self.console.refusal) and not self.plan.stay:
                ending = min(ending, now + SECONDS_TO_POWER_OFF)
            if now > min(ending, deadline):
                self.timed_out = ending == math.inf
                break
        # The screen may have shown the expected text before its serial copy was read.
        self._read_serial()

    def _has_started(self) -> bool:
        return self.console.has_started or self._bios_is_up

    def _exchange(self) -> bool:
        """Moves the bytes that are ready. False if the machine had none."""
        readers = self.machine.readers
        # The firmware would eat piped input. A person may have a menu to answer.
        wants_input = not self._input and (os.isatty(STDIN) or self._has_started())
        ready = select.select([each for each in readers if each != STDIN or wants_input], [], [],
                              0 if self.machine.stop else TICK)[0]
        for descriptor in ready:
            if not readers[descriptor]():
                del readers[descriptor]
        if self._input:
            del self._input[:write_some(self.machine.serial, bytes(self._input))]
        return any(descriptor != STDIN for descriptor in ready)

    def _read_serial(self) -> bool:
        data = read_some(self.machine.serial)
        if self.plan.log:
            self.plan.log.write(data)
            self.plan.log.flush()
        text = self.console.feed(data)
        if self._lookouts or self.plan.steps:
            self._transcript.add_serial(text)
        return bool(data)

    def _read_input(self) -> bool:
        data = read_some(STDIN)
        self._input += data
        return bool(data)

    def _look(self) -> None:
        self._next_look = time.monotonic() + SECONDS_BETWEEN_LOOKS
        if qmp := self.machine.qmp:
            if not self._has_started():
                self._bios_is_up = bios_data.bios_is_up(qmp)
            if self._lookouts or self.plan.steps:
                address = bios_data.text_address(self._transcript.serial[:START_UP_SIZE])
                self._transcript.set_screen(bios_data.text_screen(qmp, address))
