"""From the command line to the checked list of files on a stick."""

import argparse
from dataclasses import dataclass
from pathlib import Path

from .. import checker
from ..errors import UserError
from ..output import check_input
from ..paths import ROOT, built
from .names import fitted, folded

FOLDER = "EFI/BOOT"
LOADERS = (f"{FOLDER}/BOOTX64.EFI", f"{FOLDER}/BOOTIA32.EFI")
SETTINGS = f"{FOLDER}/downshift.ini"
NOTICES = f"{FOLDER}/downshift-notices.txt"
SAMPLE_SETTINGS = ROOT / "disk/downshift.ini"
LARGEST_FILE = (1 << 32) - 1


@dataclass
class Contents:
    files: dict[str, Path]  # by their place on the stick
    entries: list[checker.Entry]
    writable: dict[str, int]  # the files that a payload may change, and the size they may reach


def add_set_argument(parser: argparse._ActionsContainer) -> None:
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE",
                        help="a setting of downshift.ini, such as args=quiet or verbose=yes; "
                             "may be repeated")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("what goes on the stick")
    add_set_argument(group)
    group.add_argument("--config", type=Path, metavar="FILE",
                       help="a downshift.ini to start from; the files that it names come along")
    group.add_argument("--add", action="append", default=[], type=Path, metavar="FILE",
                       help="one more file to put beside the loader; may be repeated")


def _place(files: dict[str, Path], name: str, source: Path) -> str:
    """Returns the spelling under which the file is on the stick."""
    for taken, other in files.items():
        if folded(taken) == folded(name):
            if other.exists() and source.samefile(other):
                return taken
            advice = "pass it with --config" if taken == SETTINGS else "rename it"
            raise UserError(f"{source}: the stick already has another {taken}; {advice}")
    if any(fitted(part) != part for part in name.split("/")):
        raise UserError(f"{source}: FAT cannot hold the name {name}; rename it")
    if source.stat().st_size > LARGEST_FILE:
        raise UserError(f"{source}: a FAT stick holds no file of 4 GiB or more; write the image "
                        "to a disk of its own, and set payload = disk:N")
    files[name] = source
    return name


def _check_payload(payload: Path, settings: list[str]) -> None:
    if str(payload).startswith("disk:") and not payload.exists():
        raise UserError(f"{payload}: no such file; for a real disk use --set payload={payload}")
    check_input(payload)
    if any(pair.partition("=")[0].strip().lower() == "payload" for pair in settings):
        raise UserError(f"{payload}: --set names a payload too; give only one of them")


def gather(args: argparse.Namespace, scratch: Path, defaults: tuple[str, ...] = ()) -> Contents:
    files = {name: built(Path(name).name) for name in LOADERS}
    files |= {SETTINGS: scratch / "downshift.ini", NOTICES: ROOT / "NOTICES"}
    words = checker.repeated("--default", defaults) + checker.repeated("--set", args.set)
    named = {}
    if args.payload:
        _check_payload(args.payload, args.set)
        name = fitted(args.payload.name)
        named[_place(files, f"{FOLDER}/{name}", args.payload)] = args.payload
        words += ["--set", f"payload={name}"]
    for path in args.add:
        check_input(path)
        named[_place(files, f"{FOLDER}/{path.name}", path)] = path
    for name, path in named.items():
        words += ["--file", f"/{name}", path]
    if args.config:
        words += ["--search", args.config.parent]

    findings = checker.check("stick", "--config", args.config or SAMPLE_SETTINGS, *words,
                             "--search", ".", "--output", files[SETTINGS])
    places = {folded(name): _place(files, name, path) for name, path in findings.files.items()}
    writable = {places[folded(name)]: size for name, size in findings.writable.items() if name}
    return Contents(files, findings.entries, writable)
