"""Runs a machine, and notes when each mark arrives on its serial port."""

import os
import re
import select
import subprocess
import time
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass, field

TIMEOUT_SECONDS = 600
SILENCE_SECONDS = 0.5
READ_SIZE = 65536
# A mark may bring a count. The firmware's last line before it starts an application is one too.
MARK = re.compile(rb"<(\w+)(?:=(\w+))?>\r?\n|BdsDxe: (starting)[^\n]*\n")


@dataclass
class Mark:
    name: str
    time: float
    count: int


@dataclass
class Run:
    marks: dict[str, Mark] = field(default_factory=dict)

    def _mark(self, name: str) -> Mark:
        if name not in self.marks:
            raise SystemExit(f"bench: a machine sent no <{name}>, only {', '.join(self.marks)}")
        return self.marks[name]

    def seconds(self, first: str, last: str) -> float:
        return self._mark(last).time - self._mark(first).time

    def count(self, name: str) -> int:
        return self._mark(name).count


def marks_of(command: list[str], pass_fds: tuple[int, ...] = (),
             on_silence: Callable[[], object] = lambda: None) -> Generator[Mark, None, None]:
    """Closing this ends the machine."""
    deadline = time.monotonic() + TIMEOUT_SECONDS
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL, pass_fds=pass_fds) as machine:
        assert machine.stdout
        try:
            unread = b""
            while time.monotonic() < deadline:
                if not select.select([machine.stdout], [], [], SILENCE_SECONDS)[0]:
                    on_silence()
                    continue
                now, data = time.monotonic(), os.read(machine.stdout.fileno(), READ_SIZE)
                if not data:
                    return
                unread += data
                while found := MARK.search(unread):
                    unread = unread[found.end():]
                    yield Mark((found[1] or found[3]).decode(), now, int(found[2] or "0", 16))
        finally:
            machine.terminate()


def watch(command: list[str], until: str = "done") -> Run:
    run = Run()
    marks = marks_of(command)
    with closing(marks):
        for mark in marks:
            run.marks[mark.name] = mark
            if mark.name == until:
                break
    return run
