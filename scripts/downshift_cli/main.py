"""Picks the subcommand, and turns every failure into one line."""

import argparse
import io
import os
import signal
import sys

from . import VERSION, cc, image, inspect, interrupts, run
from .errors import UserError, describe, report
from .machine.outcome import EXIT_ERROR

COMMANDS = {
    "image": (image, "write a stick image that boots a payload on UEFI"),
    "run": (run, "boot a payload or a stick in an emulator"),
    "cc": (cc, "compile C into a .COM payload"),
    "inspect": (inspect, "say what a file is and how it would boot, or what a stick holds"),
}


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="downshift", allow_abbrev=False,
        description="Run legacy x86 code on machines that have only UEFI.",
        epilog="downshift COMMAND --help lists a command's options.")
    parser.add_argument("--version", action="version", version=f"downshift {VERSION}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, (module, summary) in COMMANDS.items():
        module.add_arguments(commands.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.",
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter))
    return parser


def parse(words: list[str]) -> argparse.Namespace:
    # argparse would take the first word after "--" for the payload.
    if words[:1] == ["run"] and "--" in words:
        split = words.index("--")
        args = make_parser().parse_args(words[:split])
        args.qemu_options = words[split + 1:]
        return args
    return make_parser().parse_args(words)


def die_of(number: int) -> int:
    """A shell stops its loop or script only if the command died of the signal."""
    signal.signal(number, signal.SIG_DFL)
    os.kill(os.getpid(), number)
    return 1


def main(words: list[str]) -> int:
    interrupts.install()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="surrogateescape")  # a file's name may be any bytes
    try:
        args = parse(words)
        code: int = COMMANDS[args.command][0].main(args)
        sys.stdout.flush()
        return code
    except interrupts.Interrupted as interrupted:
        return die_of(interrupted.number)
    except BrokenPipeError:
        return die_of(signal.SIGPIPE)
    except UserError as error:
        report(str(error))
    except OSError as error:
        report(describe(error))
    return EXIT_ERROR if words[:1] == ["run"] else 1
