"""A run of a stick image that already holds Downshift."""

import argparse
import shutil
from pathlib import Path

from .. import checker
from ..dos.batch import TOOL_BATCH
from ..errors import UserError
from . import thin
from .contents import SETTINGS
from .existing import check_settings
from .layout import MIB
from .loan import Loan, ThinLoan
from .temporary import TemporaryStick
from .volume import Volume

LARGEST_COPIED_WHOLE = 256 * MIB


def _check(original: Volume, scratch: Path, pairs: list[str]) -> checker.Findings:
    return check_settings(original, scratch, "settings", "--output", "merged.ini",
                          *checker.repeated("--set", pairs))


def _for_tool(original: Volume, scratch: Path, pairs: list[str]) -> list[str]:
    """On a stick made with --dos, `writable` means the stick and never the DOS."""
    findings = _check(original, scratch, pairs)
    if any(entry.args for entry in findings.entries):
        raise UserError(f"{original.image}: its DOS tool has its args already; make a new stick")
    keys = set(map(checker.key_of, pairs))
    if "writable" in keys:
        is_writable = bool(_check(original, scratch, [*pairs, "drive="]).writable)
    elif "drive" in keys:  # which would hide the stick's own line
        is_writable = "" in _check(original, scratch, []).writable
    else:
        return pairs
    return ["drive=disk:self" + " writable" * is_writable, *pairs, "writable=no"]


def prepare(original: Volume, args: argparse.Namespace, scratch: Path) -> TemporaryStick:
    if args.config or args.add:
        raise UserError(f"{args.payload}: is a finished stick, which takes only --set; "
                        "make a new one with downshift image")
    pairs = args.set
    if pairs and original.read(TOOL_BATCH):
        pairs = _for_tool(original, scratch, pairs)
    try:
        findings = _check(original, scratch, pairs)
    except UserError:
        if pairs:
            raise
        findings = checker.Findings()  # the loader will say the same, as on a real machine

    stick = TemporaryStick(scratch / "stick.img", scratch, findings.entries, [args.payload])
    is_large = original.image.stat().st_size > LARGEST_COPIED_WHOLE
    if is_large and not (pairs or findings.writable) and args.emulator == "qemu":
        stick.image, stick.is_original = original.image, True
        return stick
    volume, settings = Volume(stick.image, original.offset), original.read(SETTINGS)

    def fetch(target: Path) -> None:
        """The settings of one run do not stay."""
        if pairs and settings is None:
            volume.remove(SETTINGS)
        elif pairs:
            volume.put(SETTINGS, scratch / "downshift.ini")
        stick.image.rename(target)

    if findings.writable:
        stick.check_can_save(original.image, args.payload)
        stick.loans.append((ThinLoan if is_large else Loan)(original.image, fetch))
    if is_large:
        thin.copy(original.image, stick.image)
    else:
        shutil.copyfile(original.image, stick.image)
    if pairs:
        volume.put(SETTINGS, scratch / "merged.ini")
    return stick
