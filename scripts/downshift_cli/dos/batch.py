"""The batch files that lead from DOS's start to the user's program, and on to its exit code."""

import re
from pathlib import Path

from ..errors import UserError
from ..paths import built
from ..stick.contents import FOLDER
from ..stick.volume import Volume
from .command import CODE_PAGE, Command

TOOL_BATCH = f"{FOLDER}/DSTOOL.BAT"
COMMAND_FILE = f"{FOLDER}/DSSTART.TXT"  # legacy/dostool/dsstart.S reads it
START, EXIT = f"{FOLDER}/DSSTART.COM", f"{FOLDER}/DSEXIT.COM"
ASK = f"{FOLDER}/DSASK.COM"
OWN_FILES = (TOOL_BATCH, COMMAND_FILE, START, EXIT, ASK)
LETTERS = "CDEFGH"
LONGEST_LINE = 127
CODES_IN_A_LINE = 16
OUR_BLASTER = "SET BLASTER=A220 I5 D1 H5 T6"
SETS_BLASTER = re.compile(r"^[ \t@]*(SET[ \t]+BLASTER=[^\r\n\x1a]*)", re.I | re.M)


def dos_path(path: str) -> str:
    return "\\" + path.replace("/", "\\")


def _literal(text: str) -> str:
    return text.replace("%", "%%")


def as_text(lines: list[str]) -> bytes:
    return "".join(f"{line}\r\n" for line in lines).encode(CODE_PAGE, "replace")


def blaster_lines(configs: list[str], old_startup: str) -> list[str]:
    """What tells programs of the Sound Blaster. The DOS's own word for it stands."""
    if any(SETS_BLASTER.search(text) for text in configs):
        return []
    return [(SETS_BLASTER.findall(old_startup) or [OUR_BLASTER])[-1].strip()]


def autoexec(shell: str, path: list[str], settings: list[str]) -> bytes:
    """For the DOS's own disk, which may have little room. The stick's letter goes on as %1."""
    batch = dos_path(TOOL_BATCH)
    return as_text([
        "@ECHO OFF", "PROMPT $P$G", f"SET COMSPEC={shell}", f"PATH {';'.join(path)}", *settings,
        *(f"IF EXIST {letter}:{batch} {letter}:{batch} {letter}:" for letter in LETTERS),
        "ECHO downshift: error: this DOS does not see the stick"])


def _start(command: Command) -> list[str]:
    folder, _, name = command.program.rpartition("/")
    line = f"%1{dos_path(START)}"
    if command.is_batch:
        line = f"CALL .\\{_literal(name)} {_literal(command.args)}".rstrip()
    if len(line) > LONGEST_LINE:
        raise UserError(f"args: {len(line) - LONGEST_LINE} characters too long for a batch file")
    return [f"CD {_literal(dos_path(folder))}", line]


def _read_errorlevel() -> list[str]:
    """MS-DOS can only ask whether it is at least so much."""
    rows = (range(first, first + CODES_IN_A_LINE) for first in range(0, 256, CODES_IN_A_LINE))
    return [f"IF ERRORLEVEL {row[0]} FOR %%E IN ({' '.join(map(str, row))}) DO "
            "IF ERRORLEVEL %%E SET DS=%%E" for row in rows]


def _tool_batch(command: Command | None, ends_at_prompt: bool) -> bytes:
    lines = ["@ECHO OFF", "%1", f"PATH %PATH%;%1{dos_path(FOLDER)}"]
    if not command or command.is_batch:
        lines.append(f"%1{dos_path(ASK)}")
    if command:
        # The first SET keeps room in the environment, which a batch file might fill.
        lines += ["SET DS=000", *_start(command), "@ECHO OFF", *_read_errorlevel()]
        lines += (["ECHO downshift: exit %DS%", "SET DS="] if ends_at_prompt
                  else [f"%1{dos_path(EXIT)} %DS%"])
    return as_text(lines)


def command_on(volume: Volume) -> str | None:
    """What a finished stick's DOS starts."""
    text = (volume.read(TOOL_BATCH) or b"").decode(CODE_PAGE)
    if dos_path(START) in text:
        return (volume.read(COMMAND_FILE) or b"").decode(CODE_PAGE).strip()
    if call := re.search(r"CALL \.\\(.*)", text):
        return call[1].strip().replace("%%", "%")
    return "a prompt" if text else None


def own_files(command: Command | None, ends_at_prompt: bool, scratch: Path) -> dict[str, Path]:
    """By their place on the stick."""
    files = {EXIT: built("lib/dostool/dsexit.com")}
    texts = {TOOL_BATCH: _tool_batch(command, ends_at_prompt)}
    if command and not command.is_batch:
        files[START] = built("lib/dostool/dsstart.com")
        name = command.program.rpartition("/")[2]
        texts[COMMAND_FILE] = as_text([f"{name} {command.args}" if command.args else name])
    else:
        files[ASK] = built("lib/dostool/dsask.com")
    for place, text in texts.items():
        files[place] = scratch / Path(place).name
        files[place].write_bytes(text)
    return files
