"""A running Bochs. It is slow, but it checks what a processor checks."""

import os
import re
import signal
import tty
from contextlib import ExitStack
from pathlib import Path

from ..errors import UserError
from ..tools import find_tool, last_line
from .emulator import Emulator, read_some
from .exceptions import Fault, Place
from .outcome import Reset, Stop
from .ovmf import Firmware

DEFAULT_CPU = "corei7_haswell_4770"
FOUR_GIB = 1 << 32
KEPT_SIZE = 1 << 16
CONFIGURATION = """\
megs: 256
cpu: model={cpu}, ips=50000000, reset_on_triple_fault=0, ignore_bad_msrs=1
romimage: file=flash.fd, address={flash_address:#x}
vgaromimage: file=$BXSHARE/VGABIOS-lgpl-latest
pci: enabled=1, chipset=i440fx, slot1=pcivga
display_library: {display}
ata0-master: type=disk, path={stick}, mode=flat
com1: enabled=1, mode=term, dev={serial}
speaker: enabled=0
sound: driver=dummy
panic: action=fatal{lenience}
"""
# Bochs panics at every AMD-V exit from virtual-8086 mode, and then does the right thing.
UNDER_THE_ASSIST = ", cpu0=report"

# What its log says.
SCREEN = re.compile(rb'connected to screen "(/dev/pts/\d+)"')
POWER_OFF = b"soft power off"
WINDOW_CLOSED = b"User requested shutdown"
REBOOT = re.compile(rb"[1-9]\d*i\[SYS *\] bx_pc_system_c::Reset")
TRIPLE_FAULT = re.compile(rb"(\d+)p\[CPU\d *\] >>PANIC<< exception\(\): 3rd \((\d+)\)")
# From the dump of the registers: CS's selector and base, and where the instruction began.
PLACE = re.compile(r"\| +CS:(\w+)\(.*?\) (\w+) (?s:.*?)\| [ER]IP=\w+ \((\w+)\)")
PANIC = re.compile(rb">>PANIC<< (?!VM is set in long mode)(.*)\n")
LAST_WORDS = re.compile(rb"exiting with the following message:\s+(.*)")


class Bochs(Emulator):
    name = "Bochs"
    end_signal = signal.SIGKILL  # it keeps no disk cache, and its debugger catches the others

    def __init__(self, cleanup: ExitStack, firmware: Firmware, stick: Path, cpu: str,
                 gui: bool, is_assisted: bool) -> None:
        super().__init__(cleanup)
        self._advice = {
            "cpu directive": f"{cpu} is not a CPU model; bochs -help cpu lists them",
            "ROM image too large": f"{firmware.code} is too big for this Bochs; give --ovmf-code "
                                   "a 2 MiB build of OVMF, or use a later Bochs",
            "asked to set dirty": "with CET it refuses a write to a read-only page, which later "
                                  "builds of OVMF make; choose another --bochs-cpu",
            "display library": f"it needs the bochs-{'sdl' if gui else 'term'} package",
        }
        if not re.fullmatch(r"\w+", cpu):
            raise UserError(self._advice["cpu directive"])
        self._log = bytearray()
        self._has_screen = False
        self._is_lenient = is_assisted
        self.serial, their_serial = self._open_pty()
        console, their_console = self._open_pty()

        folder = stick.parent
        flash = b"".join(path.read_bytes() for path in (firmware.variables, firmware.code) if path)
        (folder / "flash.fd").write_bytes(flash)
        (folder / "bochsrc").write_text(CONFIGURATION.format(
            cpu=cpu, flash_address=FOUR_GIB - len(flash), display="sdl2" if gui else "term",
            stick=stick.name, serial=os.ttyname(their_serial),
            lenience=UNDER_THE_ASSIST if is_assisted else ""))
        # Debian's build of 2.7 starts in its debugger.
        (folder / "commands").write_text("continue\nquit\n")
        self.spawn([find_tool("bochs", "bochs"), "-q", "-f", "bochsrc", "-rc", "commands"],
                   their_console, stdin=their_console, folder=folder,
                   environment={**os.environ, "TERM": "vt100"})
        self.readers = {console: lambda: self._read_log(console)}

    def _open_pty(self) -> tuple[int, int]:
        ours, theirs = os.openpty()
        self.cleanup.callback(os.close, ours)
        self.cleanup.callback(os.close, theirs)
        tty.setraw(theirs)
        return ours, theirs

    def _read_log(self, console: int) -> bool:
        data = read_some(console)
        self._log += data
        del self._log[:-KEPT_SIZE]
        if not self._has_screen and (screen := SCREEN.search(self._log)):
            self._has_screen = True
            self._discard(os.open(screen[1], os.O_RDWR | os.O_NOCTTY))
        return bool(data)

    def _discard(self, screen: int) -> None:
        """Bochs would stand still once its text display had filled the terminal's buffer."""
        self.cleanup.callback(os.close, screen)
        tty.setraw(screen)
        self.readers[screen] = lambda: bool(read_some(screen))

    def check(self) -> None:
        if self.stop:
            return
        if POWER_OFF in self._log:
            self.stop = Stop.POWER_OFF
        elif TRIPLE_FAULT.search(self._log) or REBOOT.search(self._log):
            self.stop = Stop.RESET
        elif self.has_ended() or (self._is_lenient and PANIC.search(self._log)):
            self.stop = Stop.CLOSED if WINDOW_CLOSED in self._log else Stop.FAILED

    def reset_cause(self) -> Reset:
        fault = TRIPLE_FAULT.search(self._log)
        if not fault:
            return Reset(False, None, [])
        log, tick = self._log[:fault.start()].decode(errors="replace"), fault[1].decode()
        places = [Place(int(segment, 16), int(offset, 16), int(base, 16) + int(offset, 16))
                  for segment, base, offset in PLACE.findall(log)]
        return Reset(True, places[-1] if places else None, [Fault(int(fault[2]))],
                     re.findall(rf"(?m)^{tick}e\[CPU\d *\] (.*)", log))

    def failure(self) -> str:
        found = LAST_WORDS.search(self._log) or PANIC.search(self._log)
        words = last_line(bytes(found[1] if found else self._log))
        return next((advice for sign, advice in self._advice.items() if sign in words), words)
