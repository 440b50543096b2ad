"""The serial console: shown without the firmware's noise, and read for Downshift's lines."""

import codecs
import re
from typing import BinaryIO

from .outcome import EXIT_ERROR
from .transcript import OWN_PREFIX

ESCAPE = re.compile(rb"\x1b(?:\[[0-?]*[ -/]*[@-~]|[ -/]*[0-Z\\-~])")
UNFINISHED_ESCAPE = re.compile(rb"\x1b\[?[ -?]{0,32}\Z")
PLAIN_COLOURS_AND_CURSOR = b"\x1b[0m\x1b[?25h"
FIRMWARE_PREFIX = "BdsDxe: "
EXIT_LINE = re.compile(rf"{OWN_PREFIX}exit (\d{{1,3}})$")
ERROR_LINE = f"{OWN_PREFIX}error: "


class Console:
    """A terminal gets escape sequences too, once the firmware has started the loader."""

    def __init__(self, out: BinaryIO) -> None:
        self.out = out
        self.has_started = False  # the loader has handed over
        self.firmware_has_spoken = False
        self.exit_code: int | None = None
        self.refusal: str | None = None  # the firmware's, to start the loader
        self._is_raw = False
        self._held = b""
        self._line = ""
        self._shown = 0
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")

    def feed(self, data: bytes) -> str:
        """Returns the plain text that is new."""
        data = self._held + data
        unfinished = UNFINISHED_ESCAPE.search(data)
        self._held = unfinished.group() if unfinished else b""
        pieces = re.findall(rb".*\n|.+", data[:len(data) - len(self._held)])
        text = "".join(map(self._take, pieces))
        self.out.flush()
        return text

    def _take(self, piece: bytes) -> str:
        """A line, or a part of one."""
        self._line += self._decoder.decode(ESCAPE.sub(b"", piece).replace(b"\r", b""))
        is_firmware = bool(self._line) and FIRMWARE_PREFIX.startswith(
            self._line[:len(FIRMWARE_PREFIX)]) and not self.has_started
        text = "" if is_firmware else self._line[self._shown:]
        self._shown += len(text)
        self.out.write(piece if self._is_raw else text.encode())
        if piece.endswith(b"\n"):
            self._read_line(self._line.rstrip())
            self._line, self._shown = "", 0
        return text

    def _read_line(self, line: str) -> None:
        if match := EXIT_LINE.search(line):
            self.exit_code = int(match.group(1))
        elif ERROR_LINE in line:
            self.exit_code = EXIT_ERROR
        elif OWN_PREFIX in line:
            self.has_started = True
        elif line.startswith(FIRMWARE_PREFIX + "starting"):
            self.firmware_has_spoken = True
            self._is_raw = self.out.isatty()
        elif line.startswith(FIRMWARE_PREFIX + "failed") and not self.refusal:
            self.refusal = line.rpartition(": ")[2]

    def close(self) -> None:
        """What comes next starts on a line of its own."""
        self.out.write((PLAIN_COLOURS_AND_CURSOR if self._is_raw else b"")
                       + (b"\n" if self._shown else b""))
        self.out.flush()
