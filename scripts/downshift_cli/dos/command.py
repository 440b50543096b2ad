"""What DOS starts by itself."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..errors import UserError
from .choice import PROGRAM_ENDINGS
from .drive import Drive

CODE_PAGE = "cp437"
LONGEST_ARGS = 125
FIRST_WORD = re.compile(r'\s*(?:"([^"]*)"|(\S*)) ?(.*)', re.DOTALL)
WINDOWS_STUBS = (b"cannot be run in DOS mode", b"must be run under Win")
STUB_SIZE = 256


@dataclass
class Command:
    program: str  # its path on the stick
    args: str

    @property
    def is_batch(self) -> bool:
        return self.program.endswith(".BAT")

    def __str__(self) -> str:
        return f"{self.program} {self.args}".replace("/", "\\", self.program.count("/")).rstrip()


def _is_program(path: str) -> bool:
    return path.lower().endswith(PROGRAM_ENDINGS)


def _readings(args: str) -> Iterator[tuple[str, str]]:
    """As a name and its arguments: the first word, and then ever more words of a long name."""
    match = FIRST_WORD.fullmatch(args)
    assert match
    yield match[1] or match[2] or "", match[3]
    for word in re.finditer(r"\S+", args):
        yield args[:word.end()].lstrip(), args[word.end() + 1:]


def _named_in(args: str, drive: Drive, subject: object) -> Command:
    for name, rest in _readings(args):
        for ending in ("", *PROGRAM_ENDINGS):
            path = drive.find(name + ending)
            if path and _is_program(path):
                return Command(path, rest)
    programs = list(filter(_is_program, drive.files))
    if len(programs) == 1:
        return Command(programs[0], args)
    advice = f", such as {programs[0]}" if programs else ", but there is none"
    raise UserError(f"{subject}: args must begin with one of its programs{advice}")


def _check(command: Command, drive: Drive) -> None:
    name = drive.spellings[command.program]
    with drive.files[command.program].open("rb") as file:
        start = file.read(STUB_SIZE)
    if not start:
        raise UserError(f"{name}: the file is empty; build it or copy it again")
    if start.startswith(b"MZ") and any(text in start for text in WINDOWS_STUBS):
        raise UserError(f"{name}: is a program for Windows or UEFI; get its version for DOS")
    try:
        size = len(command.args.encode(CODE_PAGE))
    except UnicodeEncodeError as error:
        raise UserError(f"args: DOS has no character {command.args[error.start]}") from error
    if size > LONGEST_ARGS:
        raise UserError(f"args: {size} characters, but DOS takes at most {LONGEST_ARGS}")
    if command.is_batch and (special := re.search("[<>|]", command.args)):
        raise UserError(f"args: COMMAND.COM would act on the {special[0]} in a batch file's "
                        f"arguments; write it into {name} itself")


def choose(payload: Path | None, args: str, drive: Drive, subject: object) -> Command | None:
    """None means a prompt: among many files, nothing starts unless `args` says so."""
    if program := next((path for path, file in drive.files.items() if file == payload), None):
        command = Command(program, args)
    elif args.strip():
        command = _named_in(args, drive, subject)
    else:
        return None
    _check(command, drive)
    return command
