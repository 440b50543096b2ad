"""The stick that a run boots. A run never writes to the user's own file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Protocol

from .. import checker, interrupts
from ..errors import UserError, describe, report
from .contents import Contents
from .layout import PARTITION_OFFSET, write_stick
from .loan import Loan
from .volume import Volume


class Lent(Protocol):
    def give_back(self, scratch: Path) -> None: ...


@dataclass
class TemporaryStick:
    image: Path
    scratch: Path
    entries: list[checker.Entry]
    inputs: list[Path]
    loans: list[Lent] = field(default_factory=list)
    is_original: bool = False  # `image` is the user's, so the emulator must keep writes from it

    def only_entry(self) -> checker.Entry | None:
        """If it is certain what will start, and where."""
        is_known = len(self.entries) == 1 and self.entries[0].first_instruction is not None
        return self.entries[0] if is_known else None

    def check_can_save(self, file: Path, name: object) -> None:
        if file.is_relative_to(self.scratch):
            raise UserError(f"{name}: is compressed or a virtual machine's disk, so changes "
                            "cannot be saved in it; unpack it, or use qemu-img convert -O raw")

    def save_changes(self) -> None:
        """Call it once the emulator has ended. One failure does not hold up the other files."""
        failures = []
        with interrupts.postponed():
            for loan in self.loans:
                try:
                    loan.give_back(self.scratch)
                except (UserError, OSError) as error:
                    failures.append(describe(error))
        for failure in failures[:-1]:
            report(failure)
        if failures:
            raise UserError(failures[-1])


def build(found: Contents, inputs: Sequence[Path], scratch: Path) -> TemporaryStick:
    stick = TemporaryStick(scratch / "stick.img", scratch, found.entries,
                           [*found.files.values(), *found.inputs, *inputs])
    volume = Volume(stick.image, PARTITION_OFFSET)
    for name in found.writable:
        stick.check_can_save(found.files[name], name.rpartition("/")[2])
        stick.loans.append(Loan(found.files[name], partial(volume.get, name)))
    write_stick(stick.image, found.files, found.writable, found.dos)
    return stick
