"""A machine that a test talks to while it runs."""

import os
import re
import select
import socket
import subprocess
import tempfile
import time
import tty
from contextlib import suppress
from pathlib import Path

from downshift_cli.machine import bios_data, qemu_command
from downshift_cli.machine.console import ESCAPE
from downshift_cli.machine.emulator import read_some
from downshift_cli.machine.picture import Picture
from downshift_cli.machine.qmp import Qmp, QmpError

from .command import DOWNSHIFT, EMULATED_CPU, QUICK_OVMF, TIMEOUT, run_words

POLL_INTERVAL = 0.1
SEABIOS_DRIVES = {"floppy": ("if=floppy", "a"), "disk": ("if=ide", "c"),
                  "cdrom": ("if=ide,media=cdrom", "d")}


class Session:
    """`downshift run --stay`, with the arguments of run(). Use it in a `with`.

    The machine stays up after the payload's exit, to be looked at. A reboot ends it, unless
    qemu=["-action", "reboot=reset"]. On Bochs there is only the serial port.
    """

    def __init__(self, payload=None, *options, qemu=(), timeout=TIMEOUT):
        self._prepare(timeout)
        self._log = self.folder / "serial"
        options = (*options, "--stay", "--serial-log", self._log)
        self._start([*DOWNSHIFT, *run_words(payload, options, [*self._control, *qemu], timeout)])

    @classmethod
    def on_seabios(cls, image, drive="disk", qemu=(), timeout=TIMEOUT):
        """The image on SeaBIOS, as a "floppy", "disk" or "cdrom". Its file does not change.

        SeaBIOS copies int 10h text to the serial port only with qemu=["-M", "graphics=off"].
        """
        interface, letter = SEABIOS_DRIVES[drive]
        drive = f"{interface},format=raw,snapshot=on,{qemu_command.file_option(Path(image))}"
        return cls._on_qemu(lambda _: [
            "qemu-system-x86_64", "-M", "pc", "-m", qemu_command.MEMORY, "-nic", "none",
            "-drive", drive, "-boot", letter], qemu, timeout)

    @classmethod
    def on_ovmf(cls, image, bus="xhci", qemu=(), timeout=TIMEOUT, firmware=QUICK_OVMF):
        """Any disk under OVMF, in place: for the UEFI shell, or to see what a boot writes."""
        return cls._on_qemu(lambda folder: qemu_command.uefi_machine(
            firmware, Path(image), bus, folder), qemu, timeout)

    @classmethod
    def _on_qemu(cls, machine, qemu, timeout):
        self = cls.__new__(cls)
        self._prepare(timeout)
        self._start([*machine(self.folder), *EMULATED_CPU, "-display", "none", "-no-reboot",
                     "-chardev", "stdio,id=console,signal=off", "-serial", "chardev:console",
                     *self._control, *qemu])
        return self

    def _prepare(self, timeout):
        self._scratch = tempfile.TemporaryDirectory(prefix="session-")
        self.folder = Path(self._scratch.name)
        self._timeout = timeout
        self._received = b""
        self._position = 0
        self._log = self._qmp = None
        self._listener = socket.socket(socket.AF_UNIX)
        self._listener.bind(str(self.folder / "qmp"))
        self._listener.listen()
        self._listener.settimeout(timeout)
        self._control = ["-qmp", f"unix:{self.folder}/qmp"]

    def _start(self, command):
        # A terminal, because `run` holds piped input back until the payload has started.
        self._keyboard, terminal = os.openpty()
        tty.setraw(terminal)
        self.process = subprocess.Popen(command, stdin=terminal, stdout=subprocess.PIPE,
                                        stderr=subprocess.STDOUT)
        os.close(terminal)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self._received += self.process.communicate()[0]
        print(self.output)  # pytest shows it if the test fails
        os.close(self._keyboard)
        self._listener.close()
        if self._qmp:
            self._qmp.connection.close()
        self._scratch.cleanup()

    def _receive(self):
        """False once the command has ended."""
        ready = select.select([self.process.stdout, self._listener], [], [], POLL_INTERVAL)[0]
        if self._listener in ready:
            with suppress(QmpError):  # a QEMU that did not start says why on stdout
                self._connect()
        if self.process.stdout not in ready:
            return True
        data = read_some(self.process.stdout.fileno())
        self._received += data
        return bool(data)

    @property
    def output(self):
        """The serial console so far, and the command's own messages, as plain text."""
        return ESCAPE.sub(b"", self._received).decode(errors="replace").replace("\r", "")

    @property
    def raw(self):
        """Every byte from the serial port so far."""
        return self._log.read_bytes() if self._log else self._received

    def wait_until(self, condition, what="the condition"):
        """Polls until condition() gives something true, and returns that."""
        deadline = time.monotonic() + self._timeout
        while not (value := condition()):
            assert self._receive(), f"the machine ended before {what}"
            assert time.monotonic() < deadline, f"timed out waiting for {what}"
        return value

    def wait_for(self, text):
        """Waits for a string or a compiled pattern, after the last one. Returns the re.Match."""
        pattern = text if isinstance(text, re.Pattern) else re.compile(re.escape(text))
        match = self.wait_until(lambda: pattern.search(self.output, self._position), repr(text))
        self._position = match.end()
        return match

    def wait_for_screen(self, text):
        self.wait_until(lambda: text in "\n".join(self.text_screen()), f"{text!r} on the screen")

    def wait_for_end(self):
        """Waits for a power-off or a reboot, and returns the command's exit code."""
        deadline = time.monotonic() + self._timeout
        while self._receive():
            assert time.monotonic() < deadline, "timed out waiting for the end"
        return self.process.wait()

    def wait_for_event(self, name):
        """Returns a QMP event's data: for "SHUTDOWN", {"reason": "guest-reset", ...}."""
        while not (found := [event for event in self.qmp.events if event["event"] == name]):
            self.qmp.receive()
        self.qmp.events.remove(found[0])
        return found[0].get("data", {})

    def type(self, text):
        """Sends a string or bytes to the serial port. Enter is "\\r"."""
        os.write(self._keyboard, text.encode() if isinstance(text, str) else text)

    def press(self, *chords):
        """Presses keys on the emulated keyboard, by QEMU's names: "a", "ret", "ctrl-alt-delete"."""
        for chord in chords:
            self.qmp.press(tuple(chord.split("-")))

    @property
    def qmp(self):
        """qmp.execute("command", {arguments}) runs any QMP command."""
        if not self._qmp:
            self._connect()
        return self._qmp

    def _connect(self):
        """As early as can be, since QEMU tells only of the events that follow."""
        self._qmp = Qmp(self._listener.accept()[0], self.folder)
        self._qmp.execute("qmp_capabilities")

    def monitor(self, line):
        """A monitor command's answer, such as that to "info registers"."""
        return self.qmp.monitor(line)

    def memory(self, address, size):
        return self.qmp.memory(address, size)

    def text_screen(self):
        """The rows of text at the payload's B8000h."""
        return bios_data.text_screen(self.qmp, bios_data.text_address(self.output))

    def screenshot(self):
        """A Picture: width, height, pixel(x, y) as (r, g, b), row(y), rgb, png()."""
        return Picture.from_ppm(self.qmp.display())
