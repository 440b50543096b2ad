"""Stops the machine at the payload's first instruction, and serves one gdb."""

import select
import shlex
import socket
import threading
from contextlib import ExitStack, suppress
from pathlib import Path

from ..checker import Entry
from ..errors import note
from ..paths import ROOT
from ..symbols import Symbols
from .link import Link
from .view import View

# Only names of our own go into the script, so no path of the user's can read as a command.
SCRIPT = """\
{symbols}
directory {folder}/downshift
set architecture i386
set osabi none
target remote {folder}/gdb-socket
"""
# What QEMU reports when the machine powers off or resets. gdb gets the exit code in its place.
SHUT_DOWN = (b"T03", b"W")


class Server:
    def __init__(self, cleanup: ExitStack, scratch: Path, entry: Entry,
                 symbols: Symbols | None) -> None:
        self._entry = entry
        self._gdb: Link | None = None
        ours, self.qemu_end = socket.socketpair()
        self._listener = socket.socket(socket.AF_UNIX)
        for each in (ours, self.qemu_end, self._listener):
            cleanup.enter_context(each)
        self._qemu = Link(ours)
        self._view = View(self._qemu, entry.base)
        self._listener.bind(str(scratch / "gdb-socket"))
        self._listener.listen()

        (scratch / "downshift").symlink_to(ROOT)
        if symbols:
            (scratch / "symbols").symlink_to(symbols.elf)
        self._script = scratch / "gdbinit"
        self._script.write_text(SCRIPT.format(
            folder=scratch, symbols=f'file "{scratch}/symbols"' if symbols else ""))

    def qemu_options(self) -> list[str]:
        return ["-S", "-chardev", f"socket,id=gdb,fd={self.qemu_end.fileno()}",
                "-gdb", "chardev:gdb"]

    def start(self) -> None:
        threading.Thread(target=self._serve, daemon=True).start()

    def report_exit(self, code: int) -> None:
        with suppress(OSError):
            if self._gdb:
                self._gdb.send(b"W%02x" % code)

    def _serve(self) -> None:
        with suppress(OSError):
            if self._view.run_to(self._entry.first_instruction or 0):
                note(f"waiting at the entry of {self._entry.payload}; in another terminal, run: "
                     f"gdb -x {shlex.quote(str(self._script))}")
                self._gdb = Link(self._listener.accept()[0])
                self._relay(self._gdb)

    def _relay(self, gdb: Link) -> None:
        while True:
            for link in select.select([gdb, self._qemu], [], [])[0]:
                link.fill()
            while (packet := self._qemu.take()) is not None:
                if not packet.startswith(SHUT_DOWN):
                    gdb.send(self._view.translate(packet))
            while (packet := gdb.take()) is not None:
                if (answer := self._view.answer(packet)) is not None:
                    gdb.send(answer)
