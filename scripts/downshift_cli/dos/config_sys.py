"""A DOS's CONFIG.SYS, changed to ask nothing and to start our AUTOEXEC.BAT."""

import re

# FreeDOS and DR-DOS (SvarDOS) read their own file first.
NAMES = ("FDCONFIG.SYS", "DCONFIG.SYS", "CONFIG.SYS")
END_OF_TEXT = "\x1a"
SECTION = re.compile(r"\s*\[(.*?)\]")
SHELL = re.compile(r"[\s!\d?]*shell(?:high)?\s*=?\s*(?:[a-z]:)?\\?(\S+)", re.IGNORECASE)
# FreeDOS's menu and its "12?" lines, a line that asks, and DR-DOS's jumps.
CHOICE = re.compile(r"\s*(menu|\d*\?|\w+\s*\?|(switch|goto|gosub|return|chain|timeout|exit)\b|:)",
                    re.IGNORECASE)
REMARK = re.compile(r"\s*(;|rem\b|echo\b|$)", re.IGNORECASE)


def shells_in(text: str) -> list[str]:
    """Their paths from the root, with slashes."""
    return [match[1].replace("\\", "/").upper()
            for match in map(SHELL.match, text.splitlines()) if match]


def common_lines(text: str) -> list[str]:
    """Those that hold whatever a menu's answer is, but for the shell's."""
    lines, is_common = [], True
    for line in re.split(r"[\r\n]+", text.partition(END_OF_TEXT)[0]):
        if section := SECTION.match(line):
            is_common = section[1].strip().lower() == "common"
        elif line.lstrip().startswith(":"):
            is_common = False  # only a jump may lead here
        elif is_common and not (CHOICE.match(line) or SHELL.match(line) or REMARK.match(line)):
            lines.append(line)
    return lines


def rewritten(text: str, shell: str) -> list[str]:
    """`shell` is COMMAND.COM's full path."""
    folder = shell.rpartition("\\")[0]
    where = f" {folder}" if "\\" in folder else ""
    return ["FILES=30", *common_lines(text), f"SHELL={shell}{where} /E:1024 /P"]
