"""downshift inspect"""

import argparse
import tempfile
from pathlib import Path

from . import checker
from .output import check_input
from .stick import contents
from .stick.existing import check_settings, find_stick
from .stick.signing import is_signed
from .stick.volume import Volume

EXAMPLES = """examples:
  downshift inspect dos.img
  downshift inspect odd.bin --set kind=com
  downshift inspect stick.img
  downshift inspect menu.ini"""
SETTINGS_ENDINGS = (".ini", ".ini.txt")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = EXAMPLES
    parser.add_argument("file", type=Path, metavar="FILE",
                        help="a payload, a stick image, or settings (*.ini)")
    contents.add_set_argument(parser)


def print_entries(findings: checker.Findings) -> None:
    for entry in findings.entries:
        print(f"  starts:  {entry}")


def inspect_stick(volume: Volume, overrides: checker.Words, scratch: Path) -> None:
    size = volume.image.stat().st_size
    print(f"{volume.image}: Downshift stick, {size} bytes, {volume.fat_type()}")
    files: checker.Words = []
    for number, name in enumerate(volume.names()):
        copy = scratch / str(number)
        volume.get(name, copy)
        files += ["--file", f"/{name}", copy]
        remark = ""
        if name.upper() in contents.LOADERS:
            remark = ", signed" if is_signed(copy.read_bytes()) else ", not signed"
        print(f"  holds:   {name}, {copy.stat().st_size} bytes{remark}", flush=True)
    print_entries(check_settings(volume, scratch, "stick", *files, *overrides))


def main(args: argparse.Namespace) -> int:
    check_input(args.file)
    overrides = checker.repeated("--set", args.set)
    if volume := find_stick(args.file):
        with tempfile.TemporaryDirectory(prefix="downshift-") as scratch:
            inspect_stick(volume, overrides, Path(scratch))
    elif args.file.name.lower().endswith(SETTINGS_ENDINGS):
        findings = checker.check("stick", "--config", args.file, "--search", args.file.parent,
                                 *overrides)
        print(f"{args.file}: settings")
        print_entries(findings)
    else:
        print(checker.ask("inspect", args.file, "--search", ".", *overrides), end="")
    return 0
