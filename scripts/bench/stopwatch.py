"""Runs a machine, and notes when each mark arrives on its serial port."""

import os
import re
import select
import subprocess
import time
from dataclasses import dataclass

TIMEOUT_SECONDS = 600
READ_SIZE = 65536
# The firmware's last line before it starts an application counts as a mark too.
MARK = re.compile(rb"<(\w+)>\r?\n|BdsDxe: (starting)[^\n]*\n")
USABLE = re.compile(rb"<usable>\r?\n([0-9A-F]{8})")
COMMON_OPTIONS = ["-accel", "tcg", "-display", "none", "-no-reboot", "-serial", "stdio"]


@dataclass
class Run:
    marks: dict[str, float]
    output: bytes

    def seconds(self, first: str, last: str) -> float:
        if first not in self.marks or last not in self.marks:
            output = self.output.decode("latin-1")
            raise SystemExit(f"bench: no <{first}> and <{last}> in:\n{output}")
        return self.marks[last] - self.marks[first]

    def usable_bytes(self) -> int:
        found = USABLE.search(self.output)
        if not found:
            raise SystemExit("bench: the guest did not report its memory")
        return int(found[1], 16)


def watch(command: list[str]) -> Run:
    run = Run({}, b"")
    deadline = time.monotonic() + TIMEOUT_SECONDS
    with subprocess.Popen([*command, *COMMON_OPTIONS], stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE) as machine:
        assert machine.stdout
        try:
            searched = 0
            while "done" not in run.marks:
                left = max(0, deadline - time.monotonic())
                if not select.select([machine.stdout], [], [], left)[0]:
                    break
                now, data = time.monotonic(), os.read(machine.stdout.fileno(), READ_SIZE)
                if not data:
                    break
                run.output += data
                for mark in MARK.finditer(run.output, searched):
                    run.marks[(mark[1] or mark[2]).decode()] = now
                    searched = mark.end()
        finally:
            machine.kill()
    return run
