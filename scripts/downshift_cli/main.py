"""Picks the subcommand, and turns every failure into one line."""

import argparse
import importlib
import os
import signal
import sys

from . import VERSION, interrupts
from .errors import UserError, describe, report
from .machine.outcome import EXIT_ERROR

EXIT_USAGE = 2
STDOUT = 1
STANDARD_STREAMS = 3
# Each has a module of its name, with add_arguments() and main().
COMMANDS = {
    "image": "write a stick image that boots a payload on UEFI",
    "run": "boot a payload or a stick in an emulator",
    "cc": "compile C into a .COM payload",
    "inspect": "say what a file is and how it would boot, or what a stick holds",
}


def make_parser(chosen: str) -> argparse.ArgumentParser:
    """Only the chosen command's code is loaded."""
    parser = argparse.ArgumentParser(
        prog="downshift", allow_abbrev=False,
        description="Run legacy x86 code on machines that have only UEFI.",
        epilog="downshift COMMAND --help lists a command's options.")
    parser.add_argument("--version", action="version", version=f"downshift {VERSION}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.",
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter)
        if name == chosen:
            module = importlib.import_module(f".{name}", __package__)
            module.add_arguments(command)
            command.set_defaults(main=module.main, parser=command)
    return parser


def parse(words: list[str]) -> argparse.Namespace:
    parser = make_parser(words[0] if words else "")
    if not words:
        parser.exit(EXIT_USAGE, parser.format_help())
    # argparse would take the first word after "--" for the payload.
    split = words.index("--") if words[0] == "run" and "--" in words else len(words)
    args, unknown = parser.parse_known_args(words[:split])
    if unknown:
        advice = "; QEMU's options go after --" if args.command == "run" else ""
        getattr(args, "parser", parser).error(f"unknown arguments: {' '.join(unknown)}{advice}")
    args.qemu_options = words[split + 1:]
    return args


def die_of(number: int) -> int:
    """A shell stops its loop or script only if the command died of the signal."""
    signal.signal(number, signal.SIG_DFL)
    os.kill(os.getpid(), number)
    return 1


def prepare_streams() -> None:
    # If one of the standard three is closed, the next file to be opened would take its place.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) < STANDARD_STREAMS:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)
    # A file's name may be any bytes.
    sys.stdout = open(STDOUT, "w", errors="surrogateescape", closefd=False)


def main(words: list[str]) -> int:
    interrupts.install()
    prepare_streams()
    try:
        args = parse(words)
        code: int = args.main(args)
        sys.stdout.flush()
        return code
    except interrupts.Interrupted as interrupted:
        return die_of(interrupted.number)
    except BrokenPipeError:
        return die_of(signal.SIGPIPE)
    except (UserError, OSError) as error:
        report(describe(error))
    return EXIT_ERROR if words[:1] == ["run"] else 1
