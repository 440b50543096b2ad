"""downshift image"""

import argparse
import tempfile
from pathlib import Path

from .dos import choice, tool
from .errors import UserError
from .output import check_output, replacing
from .stick import contents, into, mbr
from .stick.layout import MIB, write_stick
from .stick.mounted import MountedStick
from .stick.signing import sign_loaders

EXAMPLES = """examples:
  downshift image -o tour.img
  downshift image dos.img -o stick.img --set writable=yes
  downshift image --config menu.ini -o stick.img
  downshift image FLASH.EXE --add BIOS.ROM --dos freedos.img -o stick.img
  downshift image dos.img --into /media/me/STICK"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = EXAMPLES
    parser.add_argument("payload", nargs="?", type=Path, metavar="PAYLOAD",
                        help="a .COM file, boot sector, disk or CD image, or kernel; with --dos "
                             "a program, folder or zip (default: the tour)")
    where = parser.add_mutually_exclusive_group(required=True)
    where.add_argument("-o", "--output", type=Path, metavar="OUT.img", help="the image to write")
    where.add_argument("--into", type=Path, metavar="FOLDER",
                       help="a mounted FAT stick to put Downshift on; nothing on it is erased")
    parser.add_argument("--replace", action="store_true",
                        help="with --into: put files that are in the way aside, under a new name")
    contents.add_arguments(parser)
    signing = parser.add_argument_group(
        "Secure Boot", "A signed Downshift runs any payload that is put beside it.")
    signing.add_argument("--sign-key", type=Path, metavar="KEY", help="a private key, in PEM")
    signing.add_argument("--sign-cert", type=Path, metavar="CERT", help="its certificate, in PEM")


def _gather(args: argparse.Namespace, stick: MountedStick | None,
            scratch: Path) -> tuple[contents.Contents, list[str]]:
    """Also returns the lines that say what the stick starts."""
    if stick and not args.dos and stick.boots_dos() and choice.needs_dos(args):
        found = into.beside_its_dos(args, stick, scratch)
    elif dos := choice.chosen_dos(args):
        gathered = tool.gather(args, dos, scratch)
        return gathered.contents, gathered.lines()
    else:
        order = contents.Order.of(args, scratch)
        if order.payload and order.payload.is_file() and mbr.is_ours(order.payload):
            raise UserError(f"{args.payload}: is a stick already; copy it to a device with dd")
        found = into.gather(order, stick, scratch) if stick else contents.gather(order, scratch)
    return found, [line for entry in found.entries for line in entry.lines()]


def _write_image(args: argparse.Namespace, found: contents.Contents) -> None:
    with replacing(args.output) as draft:
        write_stick(draft, found.files, found.writable, found.dos)
    print(f"{args.output}: {args.output.stat().st_size // MIB} MiB stick")


def main(args: argparse.Namespace) -> int:
    if bool(args.sign_key) != bool(args.sign_cert):
        raise UserError("signing needs both --sign-key and --sign-cert")
    if args.replace and not args.into:
        raise UserError("--replace works only with --into")
    stick = MountedStick(args.into) if args.into else None
    if stick:
        stick.check()
    with tempfile.TemporaryDirectory(prefix="downshift-") as scratch:
        found, lines = _gather(args, stick, Path(scratch))
        if not stick:
            others = [path for path in (args.payload, args.sign_key, args.sign_cert) if path]
            check_output(args.output, [*found.files.values(), *found.inputs, *others])
        if args.sign_key:
            found.files |= sign_loaders(found.files, args.sign_key, args.sign_cert, Path(scratch))
        if stick:
            into.write(found, stick, args.replace)
        else:
            _write_image(args, found)
    print(*lines, sep="\n")
    return 0
