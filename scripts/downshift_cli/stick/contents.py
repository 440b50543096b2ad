"""From the command line to the checked list of files on a stick."""

import argparse
from dataclasses import dataclass, field
from pathlib import Path

from .. import checker
from ..containers import raw
from ..errors import UserError
from ..output import check_input
from ..paths import ROOT, built
from .fat import LARGEST_FILE, TOO_LARGE_ADVICE, fitted, folded
from .layout import ForDos

FOLDER = "EFI/BOOT"
LOADERS = (f"{FOLDER}/BOOTX64.EFI", f"{FOLDER}/BOOTIA32.EFI")
SETTINGS = f"{FOLDER}/downshift.ini"
NOTICES = f"{FOLDER}/downshift-notices.txt"
SAMPLE_SETTINGS = ROOT / "disk/downshift.ini"


@dataclass
class Order:
    """What the user asks for."""

    payload: Path | None = None
    set: list[str] = field(default_factory=list)
    config: Path | None = None
    add: list[Path] = field(default_factory=list)
    folders: list[Path] = field(default_factory=list)  # more places to look for files

    @classmethod
    def of(cls, args: argparse.Namespace, scratch: Path) -> "Order":
        payload = args.payload and raw.plain(args.payload, scratch)
        return cls(payload, list(args.set), args.config, args.add)


@dataclass
class Contents:
    files: dict[str, Path]  # by their place on the stick
    entries: list[checker.Entry]
    writable: dict[str, int]  # the files that a payload may change, and the size they may reach
    inputs: list[Path]  # what no output may replace, besides the files
    dos: ForDos | None = None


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
                       help="one more file to put beside the loader, or with --dos beside the "
                            "program; may be repeated")
    group.add_argument("--dos", type=Path, metavar="IMAGE",
                       help="the DOS boot floppy that runs an .EXE, a .BAT, a .COM that needs "
                            "files, a folder or a zip (default: $DOWNSHIFT_DOS)")


def check_size(source: Path) -> None:
    if source.stat().st_size > LARGEST_FILE:
        raise UserError(f"{source}: a FAT stick holds no file of 4 GiB or more; {TOO_LARGE_ADVICE}")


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
    check_size(source)
    files[name] = source
    return name


def _check_payload(payload: Path, settings: list[str]) -> None:
    if str(payload).startswith("disk:") and not payload.exists():
        raise UserError(f"{payload}: no such file; for a real disk use --set payload={payload}")
    check_input(payload)
    if "payload" in map(checker.key_of, settings):
        raise UserError(f"{payload}: --set names a payload too; give only one of them")


def _check_converting(words: checker.Words, converted: dict[str, Path], inputs: list[Path],
                      scratch: Path) -> checker.Findings:
    """Only a file that the loader refuses is converted: an initrd must stay as it is."""
    while True:
        known: checker.Words = []
        for name, path in converted.items():
            known += ["--file", f"/{name}", path]
        try:
            return checker.check("stick", *known, *words)
        except checker.Refusal as refusal:
            # A file is listed when it is opened, so the last one is at fault, if any is.
            opened = checker.read_answer(refusal.answer).files
            name, path = opened.popitem() if opened else ("", scratch)
            if name in converted or (plain := raw.plain(path, scratch)) == path:
                raise
            converted[name] = plain
            inputs.append(path)


def gather(order: Order, scratch: Path, defaults: tuple[str, ...] = ()) -> Contents:
    files = {name: built(Path(name).name) for name in LOADERS}
    files |= {SETTINGS: scratch / "downshift.ini", NOTICES: ROOT / "NOTICES"}
    words = checker.repeated("--default", defaults) + checker.repeated("--set", order.set)
    named = {}
    if order.payload:
        _check_payload(order.payload, order.set)
        name = fitted(order.payload.name)
        named[_place(files, f"{FOLDER}/{name}", order.payload)] = order.payload
        words += ["--set", f"payload={name}"]
    for path in order.add:
        check_input(path)
        named[_place(files, f"{FOLDER}/{path.name}", path)] = path
    for name, path in named.items():
        words += ["--file", f"/{name}", path]
    folders = [*([order.config.parent] if order.config else []), *order.folders, Path(".")]
    words += ["--config", order.config or SAMPLE_SETTINGS, "--output", files[SETTINGS],
              *checker.repeated("--search", folders)]

    converted: dict[str, Path] = {}
    inputs = [order.config] if order.config else []
    findings = _check_converting(words, converted, inputs, scratch)
    replaced = set(map(folded, converted))
    files = {name: path for name, path in files.items() if folded(name) not in replaced}
    places = {folded(name): _place(files, name, path) for name, path in findings.files.items()}
    writable = {places[folded(name)]: size for name, size in findings.writable.items() if name}
    return Contents(files, findings.entries, writable, inputs)
