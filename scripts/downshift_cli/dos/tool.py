"""Puts a DOS, the user's files and the way between them together as a stick's contents."""

import argparse
import re
from dataclasses import dataclass
from pathlib import Path

from .. import checker
from ..errors import UserError, note
from ..stick import contents
from ..stick.layout import ForDos
from . import batch, sources, system
from .choice import PROGRAM_ENDINGS
from .command import Command, choose
from .drive import Drive, lay_out

DOS_IMAGE = "dos.img"
RENAMES_SHOWN = 5
SETTINGS_HEAD = """\
; DOS sees this stick as a drive. With "writable" after disk:self, it can write there too.
; DSTOOL.BAT says what DOS starts.
drive = disk:self{}
"""


@dataclass
class Tool:
    contents: contents.Contents
    drive: Drive
    command: Command | None
    keeps_changes: bool  # writable = yes

    def lines(self) -> list[str]:
        state = "writable" if self.keeps_changes else "write-protected without --set writable=yes"
        return [f"  starts:  {self.command or 'a prompt'}, under DOS",
                f"  drive:   the stick, {state}"]


def user_files(args: argparse.Namespace, scratch: Path, dos: Path | None = None) -> Drive:
    outputs = (getattr(args, name, None)
               for name in ("output", "screenshot", "serial_log", "sound"))
    spared = [path for path in (dos, *outputs) if path and path.exists()]
    drive = lay_out(sources.collect(args.payload, args.add, spared, scratch))
    if dos and any(dos.samefile(path) for path in drive.files.values()):
        raise UserError(f"{dos}: is the DOS, so it cannot be one of the tool's files too")
    renamed = sorted(drive.renamed().items(),  # programs first: `args` may have to name one
                     key=lambda item: not item[0].lower().endswith(PROGRAM_ENDINGS))
    for path, spelling in renamed[:RENAMES_SHOWN]:
        note(f"{spelling} is {batch.dos_path(path)} for DOS")
    if renamed[RENAMES_SHOWN:]:
        note(f"{len(renamed) - RENAMES_SHOWN} more names were shortened")
    return drive


def _read_settings(args: argparse.Namespace, defaults: tuple[str, ...],
                   merged: Path) -> checker.Findings:
    words = ["settings", "--config", args.config or contents.SAMPLE_SETTINGS,
             *checker.repeated("--default", defaults), *checker.repeated("--set", args.set)]
    entry, *others = checker.check(*words).entries
    if others or entry.payload != checker.TOUR:
        raise UserError(f"{args.config or '--set'}: names a payload or a menu, but with --dos the "
                        "DOS is the payload")
    return checker.check(*words, "--set", f"payload={DOS_IMAGE}", "--output", merged)


def gather(args: argparse.Namespace, dos: Path, scratch: Path, defaults: tuple[str, ...] = (),
           is_temporary: bool = False) -> Tool:
    """`args` and `writable` are the tool's here, and do not reach the loader."""
    merged = scratch / "with-dos.ini"
    settings = _read_settings(args, defaults, merged)
    [entry] = settings.entries
    keeps_changes = settings.writable.pop(f"{contents.FOLDER}/{DOS_IMAGE}", None) is not None
    # The loader refuses to write a file on the stick both by itself and through DOS.
    is_writable = keeps_changes or (is_temporary and not settings.writable)
    merged.write_bytes(SETTINGS_HEAD.format(" writable" * is_writable).encode()
                       + merged.read_bytes())

    drive = user_files(args, scratch, dos)
    command = choose(args.payload, entry.args, drive, args.payload or dos)
    copy = system.prepare(dos, scratch)
    overrides = ["writable=no", "args=", f"kind={'floppy' if copy.is_floppy else 'disk'}"]
    image = copy.image.rename(scratch / DOS_IMAGE)
    order = contents.Order(config=merged, add=[image], set=overrides,
                           folders=[args.config.parent] if args.config else [])
    try:
        found = contents.gather(order, scratch)
    except UserError as error:
        # The user knows neither of our two files.
        text = re.sub(rf"^{re.escape(str(merged))}:\d+", "--dos", str(error))
        raise UserError(text.replace(f"{DOS_IMAGE}: ", f"{dos}: ", 1)) from error
    found.files |= batch.own_files(command, entry.on_exit == "wait", scratch)
    found.files |= drive.files
    found.inputs += [dos, *filter(None, [args.payload, args.config])]
    found.dos = ForDos(drive.folders, set(drive.files))
    return Tool(found, drive, command, keeps_changes)
