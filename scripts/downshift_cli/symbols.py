"""The ELF file that says where a payload's code came from."""

import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from .paths import built

ELF_MAGIC = b"\x7fELF"


@dataclass
class Symbols:
    elf: Path
    base: int  # the linear address that its addresses count from

    def source_of(self, linear: int) -> str | None:
        """As "main (prog.c:7)"."""
        if not shutil.which("addr2line") or linear < self.base:
            return None
        answer = subprocess.run(["addr2line", "-fse", self.elf, hex(linear - self.base)],
                                capture_output=True, errors="replace").stdout.splitlines()
        if not answer or answer[0] == "??":
            return None
        function, line = answer[0].partition(".")[0], answer[1].partition(" (")[0]
        return function if line.endswith(("?", ":0")) else f"{function} ({line})"


def symbols_of(program: Path) -> Path:
    return program.with_suffix(".elf")


def find_symbols(payload: Path | None, base: int) -> Symbols | None:
    """The payload itself, or NAME.elf beside it. None stands for the tour."""
    for path in (payload, symbols_of(payload)) if payload else (built("tour.elf"),):
        if path.is_file():
            with path.open("rb") as file:
                if file.read(len(ELF_MAGIC)) == ELF_MAGIC:
                    return Symbols(path.absolute(), base)
    return None
