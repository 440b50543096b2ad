"""Asks the loader's own code, built for the host, about settings and payloads."""

import os
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from .errors import UserError
from .paths import built

Words = list[str | Path]
TOUR = "the tour"  # an entry's payload, if the settings name none


class Refusal(UserError):
    def __init__(self, text: str, answer: str) -> None:
        super().__init__(text)
        self.answer = answer  # what came before it


@dataclass
class Entry:
    title: str
    payload: str
    summary: str
    base: int = 0  # the linear address that the payload's own addresses count from
    first_instruction: int | None = None  # None if the payload was not looked at
    source: Path | None = None  # the payload's file on the host
    demands_assist: bool = False
    args: str = ""
    on_exit: str = "wait"
    drives: list[str] = field(default_factory=list)

    def lines(self) -> list[str]:
        return [f"  starts:  {self}", *(f"  drive:   {drive}" for drive in self.drives)]

    def __str__(self) -> str:
        title = f"[{self.title}] " if self.title else ""
        return title + (f"{self.payload}: {self.summary}" if self.summary else self.payload)


@dataclass
class Findings:
    entries: list[Entry] = field(default_factory=list)
    files: dict[str, Path] = field(default_factory=dict)  # by their place on the stick
    # The size that each may grow to, by its place on the stick. "" is a real disk.
    writable: dict[str, int] = field(default_factory=dict)


def repeated(option: str, values: Iterable[str | Path]) -> Words:
    return [word for value in values for word in (option, value)]


def key_of(pair: str) -> str:
    """Of a --set KEY=VALUE."""
    return pair.partition("=")[0].strip().lower()


def ask(*words: str | Path, folder: Path | None = None) -> str:
    result = subprocess.run([built("downshift-check"), *words], stdin=subprocess.DEVNULL,
                            capture_output=True, cwd=folder)
    if result.returncode:
        raise Refusal(os.fsdecode(result.stderr).strip() or "downshift-check failed",
                      os.fsdecode(result.stdout))
    return os.fsdecode(result.stdout)


def check(*words: str | Path, folder: Path | None = None) -> Findings:
    """The words and the answer's lines are described in scripts/check."""
    return read_answer(ask(*words, folder=folder))


def read_answer(answer: str) -> Findings:
    findings = Findings()
    for line in answer.split("\n"):
        kind, *fields = line.split("\t")
        if kind == "entry":
            findings.entries.append(Entry(fields[0], fields[1], fields[2]))
        elif kind == "start":
            entry = findings.entries[-1]
            entry.base, entry.first_instruction = int(fields[0], 16), int(fields[1], 16)
            entry.source = Path(fields[2]) if fields[2] else None
        elif kind == "assist":
            findings.entries[-1].demands_assist = True
        elif kind == "args":
            findings.entries[-1].args = fields[0]
        elif kind == "on_exit":
            findings.entries[-1].on_exit = fields[0]
        elif kind == "drive":
            findings.entries[-1].drives.append(": ".join(filter(None, fields)))
        elif kind == "file":
            findings.files[fields[0]] = Path(fields[1])
        elif kind == "writable":
            findings.writable[fields[0]] = int(fields[1])
    return findings
