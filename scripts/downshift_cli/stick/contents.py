"""From the command line to the list of files on a stick."""

import argparse
from dataclasses import dataclass
from pathlib import Path

from ..paths import built

FOLDER = "EFI/BOOT"
LOADERS = (f"{FOLDER}/BOOTX64.EFI", f"{FOLDER}/BOOTIA32.EFI")
SETTINGS = f"{FOLDER}/downshift.ini"


@dataclass
class Contents:
    files: dict[str, Path]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    parser.add_argument("--config", type=Path, metavar="FILE")
    parser.add_argument("--add", action="append", default=[], type=Path, metavar="FILE")


def gather(args: argparse.Namespace, scratch: Path, defaults: tuple[str, ...] = ()) -> Contents:
    files = {name: built(Path(name).name) for name in LOADERS}
    lines = [*defaults, *args.set]
    if args.payload:
        lines.insert(0, f"payload={args.payload.name}")
    for path in filter(None, [args.payload, *args.add]):
        files[f"{FOLDER}/{path.name}"] = path
    files[SETTINGS] = scratch / "downshift.ini"
    files[SETTINGS].write_bytes("".join(f"{line}\n" for line in lines).encode()
                                + (args.config.read_bytes() if args.config else b""))
    return Contents(files)
