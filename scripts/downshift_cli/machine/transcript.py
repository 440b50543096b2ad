"""What the machine has shown, on the serial console and on the text screen."""

import time
from collections.abc import Iterable

OWN_PREFIX = "downshift: "
PROMPT_ENDINGS = tuple(">:?$#")


class Transcript:
    def __init__(self, payload_names: Iterable[str]) -> None:
        self.serial = ""
        self.screen: list[str] = []
        self.changed_at = time.monotonic()
        self._announcements = [f"{OWN_PREFIX}{name}: " for name in payload_names]

    def add_serial(self, text: str) -> None:
        self.serial += text
        self.changed_at = time.monotonic()

    def set_screen(self, rows: list[str]) -> None:
        if rows != self.screen:
            self.screen, self.changed_at = rows, time.monotonic()

    def _without_names(self, text: str, wanted: str) -> str:
        """The loader names the payload, which must not pass `run hello.com --expect hello`."""
        if not wanted.startswith(OWN_PREFIX):
            for start in self._announcements:
                text = text.replace(start, "\0" * len(start))
        return text

    def _is_unfinished(self, line: str) -> bool:
        return line.startswith(OWN_PREFIX) and any(
            start.startswith(line.rstrip()) for start in self._announcements)

    def find_on_serial(self, wanted: str, start: int) -> int | None:
        """Where the text ends, if it stands after `start`."""
        begin = self.serial.rfind("\n", 0, start) + 1
        text = self.serial[begin:]
        if self._is_unfinished(last := text.rpartition("\n")[2]):
            text = text[:-len(last)]
        found = self._without_names(text, wanted).find(wanted, start - begin)
        return None if found < 0 else begin + found + len(wanted)

    def count_on_screen(self, wanted: str) -> int:
        text = "".join(row for row in self.screen if not self._is_unfinished(row))
        return self._without_names(text, wanted).count(wanted)

    def shows_prompt(self) -> bool:
        return self.serial.rstrip(" ").endswith(PROMPT_ENDINGS)


class Lookout:
    """Waits for a text that appears from now on."""

    def __init__(self, transcript: Transcript, wanted: str) -> None:
        self.wanted = wanted
        self.position = len(transcript.serial)
        self._transcript = transcript
        self._old_copies = transcript.count_on_screen(wanted)
        self._seen = False

    def has_seen(self) -> bool:
        if self._seen:
            return True
        end = self._transcript.find_on_serial(self.wanted, self.position)
        copies = self._transcript.count_on_screen(self.wanted)
        self._seen = end is not None or copies > self._old_copies
        self._old_copies = min(self._old_copies, copies)
        # What was searched is not searched again, but for a last line that may be unfinished.
        searched = self._transcript.serial.rfind("\n") - len(self.wanted)
        self.position = end or max(self.position, searched)
        return self._seen
