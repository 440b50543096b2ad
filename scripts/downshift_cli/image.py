"""downshift image"""

import argparse
import tempfile
from pathlib import Path

from .errors import UserError
from .output import check_output, replacing
from .stick import contents, mbr
from .stick.layout import MIB, write_stick
from .stick.signing import sign_loaders

EXAMPLES = """examples:
  downshift image -o tour.img
  downshift image dos.img -o stick.img --set writable=yes
  downshift image --config menu.ini -o stick.img"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = EXAMPLES
    parser.add_argument("payload", nargs="?", type=Path, metavar="PAYLOAD",
                        help="a .COM file, boot sector, disk or CD image, or kernel "
                             "(default: the tour)")
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="OUT.img",
                        help="the image to write")
    contents.add_arguments(parser)
    signing = parser.add_argument_group(
        "Secure Boot", "A signed Downshift runs any payload that is put beside it.")
    signing.add_argument("--sign-key", type=Path, metavar="KEY", help="a private key, in PEM")
    signing.add_argument("--sign-cert", type=Path, metavar="CERT", help="its certificate, in PEM")


def main(args: argparse.Namespace) -> int:
    if bool(args.sign_key) != bool(args.sign_cert):
        raise UserError("signing needs both --sign-key and --sign-cert")
    if args.payload and args.payload.is_file() and mbr.is_ours(args.payload):
        raise UserError(f"{args.payload}: is a stick already; copy it to a device with dd")
    with tempfile.TemporaryDirectory(prefix="downshift-") as scratch:
        found = contents.gather(args, Path(scratch))
        files = found.files
        others = [path for path in (args.config, args.sign_key, args.sign_cert) if path]
        check_output(args.output, [*files.values(), *others])
        if args.sign_key:
            files |= sign_loaders(files, args.sign_key, args.sign_cert, Path(scratch))
        with replacing(args.output) as draft:
            write_stick(draft, files, found.writable)
    print(f"{args.output}: {args.output.stat().st_size // MIB} MiB stick")
    for entry in found.entries:
        print(f"  starts:  {entry}")
    return 0
