"""Which payloads need a DOS, and which DOS they get."""

import argparse
import os
from pathlib import Path

from .. import checker
from ..containers import zips
from ..errors import UserError
from ..output import check_input

VARIABLE = "DOWNSHIFT_DOS"
PROGRAM_ENDINGS = (".com", ".exe", ".bat")  # in the order that DOS tries them
EXE_MAGICS = (b"MZ", b"ZM")
WHERE_TO_GET_ONE = ("144m/x86BOOT.img in FreeDOS's Floppy Edition (www.freedos.org/download) is "
                    "free, as is SvarDOS (svardos.org)")


def _loader_takes(args: argparse.Namespace) -> bool:
    """A kernel may well be named *.exe."""
    kinds = [pair for pair in args.set if checker.key_of(pair) == "kind"]
    try:
        checker.ask("inspect", args.payload, "--search", ".", *checker.repeated("--set", kinds))
    except UserError:
        return False
    return True


def needs_dos(args: argparse.Namespace) -> bool:
    payload: Path | None = args.payload
    if not payload or not payload.is_file():
        return bool(payload and payload.is_dir())
    if zips.is_zip(payload):
        with zips.opened(payload) as archive:
            has_program = any(name.lower().endswith(PROGRAM_ENDINGS) for name in archive.namelist())
            if zips.images_in(archive) and not has_program:
                return False
    elif payload.suffix.lower() == ".com":
        with payload.open("rb") as file:
            return file.read(2) in EXE_MAGICS
    elif payload.suffix.lower() not in PROGRAM_ENDINGS:
        return False
    return not _loader_takes(args)


def chosen_dos(args: argparse.Namespace) -> Path | None:
    """None for a payload that the loader starts by itself."""
    dos: Path | None = args.dos
    if not dos and needs_dos(args):
        if not os.environ.get(VARIABLE):
            what = "is a folder, which " if args.payload.is_dir() else ""
            raise UserError(f"{args.payload}: {what}needs a DOS; name a DOS boot floppy with --dos "
                            f"or ${VARIABLE}; {WHERE_TO_GET_ONE}")
        dos = Path(os.environ[VARIABLE])
        if not dos.is_file():
            raise UserError(f"{dos}: no such file, but ${VARIABLE} names it")
    if dos:
        check_input(dos)
    return dos
