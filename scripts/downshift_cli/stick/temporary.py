"""The stick that a run boots. It is never the user's own file."""

import argparse
import shutil
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from .. import checker, interrupts
from ..errors import UserError
from . import contents
from .existing import check_settings, find_stick
from .layout import PARTITION_OFFSET, write_stick
from .loan import Loan
from .volume import Volume


@dataclass
class TemporaryStick:
    image: Path
    entries: list[checker.Entry]
    inputs: list[Path]
    loans: list[Loan] = field(default_factory=list)

    def only_entry(self) -> checker.Entry | None:
        """If it is certain what will start, and where."""
        is_known = len(self.entries) == 1 and self.entries[0].first_instruction is not None
        return self.entries[0] if is_known else None

    def save_changes(self) -> None:
        """Call it once the emulator has ended."""
        with interrupts.postponed():
            for loan in self.loans:
                loan.give_back(self.image.parent)


def _copy_of(original: Volume, args: argparse.Namespace, image: Path) -> TemporaryStick:
    if args.config or args.add:
        raise UserError(f"{original.image}: is a finished stick, which takes only --set; "
                        "make a new one with downshift image")
    scratch = image.parent
    try:
        findings = check_settings(original, scratch, "settings", "--output", "merged.ini",
                                  *checker.repeated("--set", args.set))
    except UserError:
        if args.set:
            raise
        findings = checker.Findings()  # the loader will say the same, as on a real machine
    volume, settings = Volume(image, original.offset), original.read(contents.SETTINGS)

    def fetch(target: Path) -> None:
        """The settings of one run do not stay."""
        if args.set and settings is None:
            volume.remove(contents.SETTINGS)
        elif args.set:
            volume.put(contents.SETTINGS, scratch / "downshift.ini")
        image.rename(target)

    loans = [Loan(original.image, fetch)] if findings.writable else []
    shutil.copyfile(original.image, image)
    if args.set:
        volume.put(contents.SETTINGS, scratch / "merged.ini")
    return TemporaryStick(image, findings.entries, [original.image], loans)


def prepare(args: argparse.Namespace, scratch: Path, defaults: tuple[str, ...]) -> TemporaryStick:
    image = scratch / "stick.img"
    if args.payload and (finished := find_stick(args.payload)):
        return _copy_of(finished, args, image)
    found = contents.gather(args, scratch, defaults)
    volume = Volume(image, PARTITION_OFFSET)
    loans = [Loan(found.files[name], partial(volume.get, name)) for name in found.writable]
    write_stick(image, found.files, found.writable)
    inputs = [*found.files.values(), *filter(None, [args.config])]
    return TemporaryStick(image, found.entries, inputs, loans)
