"""image --into: what goes on a stick depends on what it holds already."""

import argparse
from pathlib import Path

from .. import checker
from ..dos import batch, tool
from ..errors import note
from . import contents
from .contents import FOLDER, SETTINGS, Contents, Order
from .layout import ForDos
from .mounted import MountedStick

OWN_DOS = "payload=disk:self"


def gather(order: Order, stick: MountedStick, scratch: Path) -> Contents:
    """With no payload and no --config, the stick's own settings hold."""
    order.folders += [stick.path_of(FOLDER), stick.root]
    if not order.payload and not order.config:
        order.config = stick.settings()
        entries = checker.check("settings", "--config", order.config or contents.SAMPLE_SETTINGS,
                                *checker.repeated("--set", order.set)).entries
        if stick.boots_dos() and [entry.payload for entry in entries] == [checker.TOUR]:
            order.set.append(OWN_DOS)
        elif order.config and not order.set:
            found = contents.gather(order, scratch)
            del found.files[SETTINGS]
            return found
    return contents.gather(order, scratch)


def beside_its_dos(args: argparse.Namespace, stick: MountedStick, scratch: Path) -> Contents:
    """The stick's AUTOEXEC.BAT is the user's, so nothing starts by itself."""
    found = gather(Order(set=list(args.set), config=args.config), stick, scratch)
    drive = tool.user_files(args, scratch)
    found.files |= drive.files
    found.dos = ForDos(drive.folders)
    note(f"{args.payload}: goes beside the stick's own DOS; start it at the prompt")
    return found


def write(found: Contents, stick: MountedStick, may_replace: bool) -> None:
    own = {SETTINGS, *batch.OWN_FILES}
    if stick.path_of(batch.TOOL_BATCH).exists():
        own.add(f"{FOLDER}/{tool.DOS_IMAGE}")
    stick.write(found.files, found.dos.folders if found.dos else [], own, may_replace)
    if not stick.is_fat_root():
        note(f"{stick.root}: is not where a FAT stick is mounted; copy what it holds onto one")
    print(f"{stick.root}: Downshift is on it")
