"""Carries out --wait-for and --keys, in their order."""

import time
from collections.abc import Callable, Iterator
from itertools import takewhile

from ..errors import UserError
from . import bios_data
from .keys import Key
from .qmp import Qmp
from .transcript import Lookout, Transcript

Step = str | list[Key]
Pauses = Iterator[None]

# Longer than the two seconds in which DOS looks for F5 and F8, and drops any other key.
QUIET_SECONDS = 3
QUIET_SECONDS_AT_PROMPT = 0.5
LONGEST_BUSY_START = 15
SECONDS_PER_KEY = 0.04
SECONDS_AFTER_ESCAPE = 0.5  # on the serial port, or it would start a sequence
SECONDS_TO_TAKE_KEY = 0.5
MOST_KEYS_AHEAD = 12  # the BIOS holds 15


class Typist:
    def __init__(self, steps: list[Step], transcript: Transcript, qmp: Qmp | None,
                 send_serial: Callable[[bytes], None], has_started: Callable[[], bool]) -> None:
        self.waiting_for: str | None = None
        self._transcript, self._qmp = transcript, qmp
        self._send_serial, self._has_started = send_serial, has_started
        self._work = self._follow(steps)

    def advance(self) -> None:
        """Does what can be done now."""
        next(self._work, None)

    def _follow(self, steps: list[Step]) -> Pauses:
        lookouts = self._lookouts(steps)
        for number, step in enumerate(steps):
            if isinstance(step, str):
                yield from self._wait(lookouts)
                continue
            if number == 0:
                yield from self._wait_for_calm()
            lookouts = self._lookouts(steps[number + 1:])
            for key in step:
                yield from self._type(key)

    def _lookouts(self, steps: list[Step]) -> list[Lookout]:
        """For the waits up to the next keys. Made before typing, so that no answer is missed."""
        return [Lookout(self._transcript, str(step))
                for step in takewhile(lambda step: isinstance(step, str), steps)]

    def _wait(self, lookouts: list[Lookout]) -> Pauses:
        lookout = lookouts.pop(0)
        self.waiting_for = lookout.wanted
        while not lookout.has_seen():
            yield
        self.waiting_for = None
        if lookouts:
            lookouts[0].position = lookout.position

    def _wait_for_calm(self) -> Pauses:
        while not self._has_started():
            yield
        start = time.monotonic()
        while time.monotonic() < start + LONGEST_BUSY_START:
            quiet = QUIET_SECONDS_AT_PROMPT if self._transcript.shows_prompt() else QUIET_SECONDS
            if time.monotonic() > max(start, self._transcript.changed_at) + quiet:
                return
            yield

    def _type(self, key: Key) -> Pauses:
        seconds = SECONDS_PER_KEY
        if self._qmp and self._qmp.has_keyboard():
            yield from self._wait_for_room(self._qmp)
            self._qmp.press(key.chord)
            seconds *= len(key.chord)
        elif key.serial:
            self._send_serial(key.serial.encode())
            seconds = SECONDS_AFTER_ESCAPE if key.serial == "\x1b" else seconds
        else:
            raise no_serial_form(key)
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            yield

    def _wait_for_room(self, qmp: Qmp) -> Pauses:
        """A program may empty the buffer before it reads, or never read it at all."""
        patience = time.monotonic() + SECONDS_TO_TAKE_KEY
        while bios_data.keys_waiting(qmp) > (MOST_KEYS_AHEAD if time.monotonic() > patience else 0):
            yield


def no_serial_form(key: Key) -> UserError:
    return UserError(f"--keys: this machine takes keys only through the serial port, which has no "
                     f"{{{'-'.join(key.chord)}}}; use QEMU with a keyboard")
