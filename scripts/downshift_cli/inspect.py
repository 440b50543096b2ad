"""downshift inspect"""

import argparse
import tempfile
from collections import Counter
from pathlib import Path

from . import checker
from .containers import raw
from .dos import batch
from .dos.choice import needs_dos
from .dos.tool import DOS_IMAGE
from .errors import UserError
from .output import check_input
from .stick import contents
from .stick.existing import check_settings, find_stick
from .stick.fat import folded
from .stick.signing import is_signed
from .stick.volume import Volume

EXAMPLES = """examples:
  downshift inspect dos.img
  downshift inspect odd.bin --set kind=com
  downshift inspect stick.img
  downshift inspect menu.ini"""
SETTINGS_ENDINGS = (".ini", ".ini.txt")
LONGEST_LIST = 16
FOLDERS_SHOWN = 6


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = EXAMPLES
    parser.add_argument("file", type=Path, metavar="FILE",
                        help="a payload, a stick image, or settings (*.ini)")
    contents.add_set_argument(parser)


def print_entries(findings: checker.Findings) -> None:
    for entry in findings.entries:
        print(*entry.lines(), sep="\n")


def _check_stick(volume: Volume, names: list[str], overrides: checker.Words,
                 scratch: Path) -> checker.Findings:
    """A stick may hold gigabytes, so only the files that its settings speak of are fetched."""
    check_settings(volume, scratch, "settings", "--output", "merged.ini", *overrides)
    text = folded((scratch / "merged.ini").read_text(errors="replace").replace("''", "'"))
    files: checker.Words = []
    for number, name in enumerate(names):
        if folded(name.rpartition("/")[2]) in text:
            volume.get(name, scratch / str(number))
            files += ["--file", f"/{name}", scratch / str(number)]
    return check_settings(volume, scratch, "stick", *files, *overrides)


def _describe_file(volume: Volume, name: str) -> str:
    remark = ""
    if name.upper() in contents.LOADERS:
        remark = ", signed" if is_signed(volume.read(name) or b"") else ", not signed"
    return f"{name}, {volume.size_of(name)} bytes{remark}"


def _describe_files(volume: Volume, names: list[str]) -> list[str]:
    """A long list keeps the loaders, and counts the rest by their first folder."""
    shown = [name for name in names
             if len(names) <= LONGEST_LIST or name.upper() in contents.LOADERS]
    counts = Counter(name.partition("/")[0] + "/" if "/" in name else "the root folder"
                     for name in names if name not in shown).most_common()
    if rest := counts[FOLDERS_SHOWN:]:
        counts[FOLDERS_SHOWN:] = [("other folders", sum(count for _, count in rest))]
    return [*(_describe_file(volume, name) for name in shown),
            *(f"{count} more {'file' if count == 1 else 'files'} in {folder}"
              for folder, count in counts)]


def inspect_stick(name: Path, volume: Volume, overrides: checker.Words, scratch: Path) -> None:
    print(f"{name}: Downshift stick, {volume.image.stat().st_size} bytes, {volume.fat_type()}")
    names = volume.names()
    try:
        findings = _check_stick(volume, names, overrides, scratch)
        if any(entry.payload == DOS_IMAGE for entry in findings.entries):
            if command := batch.command_on(volume):
                print(f"  starts:  {command}, under DOS")
        print_entries(findings)
    finally:  # what is there may explain a refusal
        for line in _describe_files(volume, names):
            print(f"  holds:   {line}", flush=True)


def _inspect_payload(args: argparse.Namespace, overrides: checker.Words, scratch: Path) -> None:
    file = raw.plain(args.file, scratch)
    if volume := find_stick(file):
        inspect_stick(args.file, volume, overrides, scratch)
    elif needs_dos(argparse.Namespace(payload=file, set=args.set)):
        raise UserError(f"{args.file}: needs a DOS; give image or run one with --dos")
    else:
        answer = checker.ask("inspect", file, "--search", ".", *overrides)
        print(answer.replace(str(file), str(args.file), 1), end="")


def main(args: argparse.Namespace) -> int:
    check_input(args.file)
    overrides = checker.repeated("--set", args.set)
    if args.file.name.lower().endswith(SETTINGS_ENDINGS):
        findings = checker.check("stick", "--config", args.file, "--search", args.file.parent,
                                 *overrides)
        print(f"{args.file}: settings")
        print_entries(findings)
    else:
        with tempfile.TemporaryDirectory(prefix="downshift-") as scratch:
            _inspect_payload(args, overrides, Path(scratch))
    return 0
