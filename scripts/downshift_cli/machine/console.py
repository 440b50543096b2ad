"""The serial console: shown without the firmware's noise, and read for Downshift's lines."""

import codecs
import re
from typing import BinaryIO

from .outcome import EXIT_ERROR

ESCAPE = re.compile(rb"\x1b(?:\[[0-?]*[ -/]*[@-~]|[ -/]*[0-Z\\-~])")
UNFINISHED_ESCAPE = re.compile(rb"\x1b\[?[ -?]{0,32}\Z")
NEW_PLACE = re.compile(rb"\x1b\[[\d;]*[Hf]")
FIRMWARE_PREFIX = "BdsDxe: "
EXIT_LINE = re.compile(r"downshift: exit (\d+)$")
ERROR_LINE = "downshift: error: "


class Console:
    def __init__(self, out: BinaryIO) -> None:
        self.out = out
        self.exit_code: int | None = None
        self.refusal: str | None = None  # the firmware's, to start the loader
        self._held = b""
        self._line = ""
        self._shown = 0
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")

    def feed(self, data: bytes) -> str:
        """Returns the plain text that is new."""
        data = self._held + data
        unfinished = UNFINISHED_ESCAPE.search(data)
        self._held = unfinished.group() if unfinished else b""
        data = data[:len(data) - len(self._held)]
        text = self._decoder.decode(ESCAPE.sub(b"", data).replace(b"\r", b""))
        shown = ""
        for piece in re.findall(r".*\n|.+", text):
            self._line += piece
            if not FIRMWARE_PREFIX.startswith(self._line[:len(FIRMWARE_PREFIX)]):
                shown += self._line[self._shown:]
                self._shown = len(self._line)
            if piece.endswith("\n"):
                self._read_line(self._line.rstrip())
                self._line, self._shown = "", 0
        self.out.write(shown.encode())
        self.out.flush()
        return shown

    def _read_line(self, line: str) -> None:
        if match := EXIT_LINE.search(line):
            self.exit_code = int(match.group(1))
        elif ERROR_LINE in line:
            self.exit_code = EXIT_ERROR
        elif line.startswith(FIRMWARE_PREFIX + "failed") and not self.refusal:
            self.refusal = line.rpartition(": ")[2]
