"""A FAT volume inside an image file, through mtools."""

import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from ..errors import UserError
from ..tools import find_tool, last_line

FAT_EPOCH = 315532800  # 1980-01-01, the first day that FAT can store
FAT_LAST_DAY = 4354732800  # 2107-12-31
ENVIRONMENT = {
    "TZ": "UTC",
    "LC_ALL": "C.UTF-8",
    "MTOOLS_SKIP_CHECK": "1",
}


def _pattern(name: str) -> str:
    """mtools takes the name of a file that exists as a wildcard pattern."""
    return "::/" + re.sub(r"\[", "[[]", name)


@dataclass
class Volume:
    image: Path
    offset: int

    def _try(self, tool: str, *words: str, stdin: IO[bytes] | None = None,
             stdout: IO[bytes] | None = None,
             date: int = FAT_EPOCH) -> subprocess.CompletedProcess[bytes]:
        # By descriptor, since mtools gives "@@" in a path a meaning. With no HOME and no
        # terminal, it reads no user's preferences and asks no questions.
        with self.image.open("rb") as image:
            return subprocess.run(
                [find_tool(tool, "mtools"), "-i", f"/dev/fd/{image.fileno()}@@{self.offset}",
                 *words],
                stdin=stdin or subprocess.DEVNULL, stdout=stdout or subprocess.PIPE,
                stderr=subprocess.PIPE, pass_fds=[image.fileno()], start_new_session=True,
                env={**ENVIRONMENT, "HOME": os.devnull, "SOURCE_DATE_EPOCH": str(date)})

    def _do(self, subject: str, tool: str, *words: str, stdin: IO[bytes] | None = None,
            stdout: IO[bytes] | None = None, date: int = FAT_EPOCH) -> bytes:
        result = self._try(tool, *words, stdin=stdin, stdout=stdout, date=date)
        if result.returncode:
            raise UserError(f"{subject}: {tool} failed: {last_line(result.stderr)}")
        return result.stdout

    def format(self, *options: str) -> None:
        self._do("the stick", "mformat", *options, "::")

    def make_folder(self, name: str) -> None:
        self._do(name, "mmd", _pattern(name))

    def put(self, name: str, source: Path, keeps_date: bool = False) -> None:
        date = min(max(int(source.stat().st_mtime), FAT_EPOCH), FAT_LAST_DAY)
        with source.open("rb") as file:
            self._do(str(source), "mcopy", "-D", "o", "-", f"::/{name}", stdin=file,
                     date=date if keeps_date else FAT_EPOCH)

    def remove(self, name: str) -> None:
        self._try("mattrib", "-r", "-s", "-h", _pattern(name))
        self._do(name, "mdel", _pattern(name))

    def get(self, name: str, target: Path) -> None:
        with target.open("wb") as file:
            self._do(name, "mtype", _pattern(name), stdout=file)

    def _listing(self) -> list[str]:
        lines = self._do(str(self.image), "mdir", "-/", "-a", "-b", "::").splitlines()
        return sorted(line.decode(errors="replace").removeprefix("::/") for line in lines)

    def names(self) -> list[str]:
        """The path of every file, from the root."""
        return [name for name in self._listing() if not name.endswith("/")]

    def folders(self) -> list[str]:
        return [name[:-1] for name in self._listing() if name.endswith("/")]

    def size_of(self, name: str) -> int:
        total = re.search(rb"(?m)^ +1 file +([\d ]+) bytes$",
                          self._do(name, "mdir", "-a", _pattern(name)))
        return int(total[1].replace(b" ", b"")) if total else 0

    def has_files(self) -> bool:
        """False too if this is no FAT volume."""
        return not self._try("mdir", "-a", "-b", "::").returncode

    def fat_type(self) -> str:
        found = re.search(rb"FAT\d\d", self._do(str(self.image), "minfo", "::"))
        return found.group().decode() if found else "FAT"

    def read(self, name: str) -> bytes | None:
        """None if there is no such file, or no FAT volume."""
        result = self._try("mtype", _pattern(name))
        return None if result.returncode else result.stdout
