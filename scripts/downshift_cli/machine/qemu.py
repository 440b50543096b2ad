"""A running QEMU."""

import os
import re
import socket
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from ..tools import last_line
from .emulator import Emulator
from .interrupt_log import InterruptLog
from .outcome import Reset, Stop
from .qemu_command import gives
from .qmp import Qmp, QmpError
from .registers import current_place

SHUTDOWN_REASONS = {"guest-shutdown": Stop.POWER_OFF, "guest-reset": Stop.RESET}
# Run states in which QEMU waits for a mend that will not come.
STANDSTILLS = {
    "internal-error": "KVM cannot run this code; run with -- -accel tcg",
    "io-error": "it cannot read or write a disk; is the temporary folder full?",
    "guest-panicked": "it stopped the machine for a panic",
    "watchdog": "it stopped the machine for its watchdog",
}
ERROR_MESSAGE = re.compile(rb"(?m)^qemu[\w-]*: (?!.*\b(?:info|warning): |.*\bkvm\b)(.*)",
                           re.IGNORECASE)


class Qemu(Emulator):
    name = "QEMU"
    qmp: Qmp

    def __init__(self, cleanup: ExitStack, machine: list[str], user_options: list[str],
                 scratch: Path, shared: Sequence[int] = ()) -> None:
        """`shared` are descriptors that the options name."""
        super().__init__(cleanup)
        self.log = InterruptLog()
        self._standstill: str | None = None
        self.messages = scratch / "qemu-messages"
        serial, their_serial = socket.socketpair()
        control, their_control = socket.socketpair()
        log_reader, log_writer = os.pipe()
        for end in (serial, control):
            cleanup.enter_context(end)
        cleanup.callback(os.close, log_reader)

        # A machine that stops stays there to be looked at, and never starts over.
        command = [
            *machine, "-action", "reboot=shutdown,shutdown=pause",
            "-chardev", f"socket,id=console,fd={their_serial.fileno()}",
            "-serial", "chardev:console",
            "-chardev", f"socket,id=control,fd={their_control.fileno()}",
            "-mon", "chardev=control,mode=control",
        ]
        self._logs = not gives(user_options, "d", "D", "trace")
        if self._logs:
            command += ["-d", "int,cpu_reset", "-D", f"/dev/fd/{log_writer}"]
        with self.messages.open("wb") as messages, their_serial, their_control:
            self.spawn([*command, *user_options], messages.fileno(),
                       [their_serial.fileno(), their_control.fileno(), log_writer, *shared])
        os.close(log_writer)

        self.serial = serial.fileno()
        self.qmp = Qmp(control, scratch)
        self.readers = {control.fileno(): self._read_events}
        self.log.follow(log_reader)
        with suppress(QmpError):  # check() reports a QEMU that did not start
            self.qmp.execute("qmp_capabilities")

    def _read_events(self) -> bool:
        try:
            self.qmp.receive()
        except QmpError:
            return False
        return True

    def check(self) -> None:
        while self.qmp.events:
            event = self.qmp.events.pop(0)
            if event["event"] == "SHUTDOWN" and not self.stop:
                self.stop = SHUTDOWN_REASONS.get(event["data"]["reason"], Stop.CLOSED)
            elif event["event"] == "STOP" and not self.stop:
                self._check_pause()
        if not self.stop and self.has_ended():
            self.stop = Stop.FAILED if self.process.wait() else Stop.CLOSED

    def _check_pause(self) -> None:
        with suppress(QmpError):
            self._standstill = STANDSTILLS.get(self.qmp.execute("query-status")["status"])
        if self._standstill:
            self.stop = Stop.FAILED

    def reset_cause(self) -> Reset:
        place, kvm = None, False
        with suppress(QmpError):
            place = current_place(self.qmp.monitor("info registers"))
            kvm = self.qmp.execute("query-kvm")["enabled"]
        self.end()
        faults = self.log.triple_fault()
        if faults is None:
            return Reset(None if kvm or not self._logs else False, place, [])
        return Reset(True, place, faults)

    def failure(self) -> str:
        if self._standstill:
            return self._standstill
        messages = self.messages.read_bytes()
        error = ERROR_MESSAGE.search(messages)
        return last_line(error[1] if error else messages)
