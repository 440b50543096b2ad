"""The command line of downshift run."""

import argparse
import math
import os
from pathlib import Path

from .errors import UserError
from .machine import bochs, models, ovmf, qemu_command
from .machine.keys import parse_keys
from .stick import contents

USAGE = "%(prog)s [PAYLOAD] [OPTION]... [-- QEMU_OPTION...]"
EPILOG = r"""In --keys, \n is Enter, \\ a backslash and {{ a brace. Other keys go in braces:
{esc} {tab} {backspace} {up} {pgdn} {delete} {f5} {ctrl-c} {alt-x}

exit status:
  the payload's own, or 0 once every --expect is seen
  1 it ended without an expected text   124 timeout   125 any other failure

examples:
  downshift run
  downshift run dos.img --gui
  downshift run TEST.EXE --dos freedos.img --set args=/all --timeout 60
  downshift run stick.img --machine modern --screenshot laptop.png --timeout 30
  downshift run dos.img --wait-for 'A:\>' --keys 'dir\n' --expect bytes --timeout 60
  downshift run kernel.elf --screenshot kernel.png --timeout 20 -- -m 1G -smp 2"""


def seconds(word: str) -> float:
    if not 0 < float(word) < math.inf:
        raise ValueError
    return float(word)


def text(word: str) -> str:
    if not word:
        raise argparse.ArgumentTypeError("an empty text would match at once")
    return word


def _add_script(group: argparse._ArgumentGroup) -> None:
    group.add_argument("--timeout", type=seconds, metavar="SECONDS",
                       help="give up after this long (default: never)")
    group.add_argument("--expect", action="append", default=[], type=text, metavar="TEXT",
                       help="succeed once this is on the serial console or the text screen; "
                            "may be repeated")
    group.add_argument("--keys", action="append", default=[], dest="steps", type=parse_keys,
                       metavar="TEXT", help="type this, once the payload has gone quiet or after "
                                            "the --wait-for before it; may be repeated")
    group.add_argument("--wait-for", action="append", dest="steps", type=text, metavar="TEXT",
                       help="hold back the --keys that follow until this appears; may be repeated")
    group.add_argument("--stay", action="store_true",
                       help="keep the machine on after the payload's exit, until a key")


def _add_views(group: argparse._ArgumentGroup) -> None:
    group.add_argument("--screenshot", type=Path, metavar="FILE.png",
                       help="save the screen as it is when the run ends")
    group.add_argument("--sound", type=Path, metavar="FILE.wav",
                       help="save what the machine has played")
    group.add_argument("--serial-log", type=Path, metavar="FILE",
                       help="save every byte from the serial port")
    group.add_argument("--gui", action="store_true",
                       help="show the screen in a window; implies --stay")
    group.add_argument("--gdb", action="store_true",
                       help="wait for gdb at the payload's first instruction")


def _add_machine(group: argparse._ArgumentGroup) -> None:
    group.add_argument("--machine", choices=models.MODELS, default="classic",
                       help="modern is like a current laptop: four CPUs, USB keyboard and mouse, "
                            "and no VGA, 8042 or PIT (default: classic)")
    group.add_argument("--emulator", choices=("qemu", "bochs"), default="qemu",
                       help="Bochs is slower, but checks segment limits (default: qemu)")
    group.add_argument("--uefi", choices=ovmf.PLACES, default="x64",
                       help="the kind of firmware; secure-boot trusts only OVMF's snakeoil key "
                            "(default: x64)")
    group.add_argument("--ovmf-code", type=Path, metavar="FILE",
                       help="the firmware, in place of the distribution's")
    group.add_argument("--ovmf-vars", type=Path, metavar="FILE",
                       help="its variable store, which is never changed")
    group.add_argument("--bus", choices=qemu_command.BUSES,
                       help="how QEMU attaches the stick (default: xhci)")
    group.add_argument("--bochs-cpu", metavar="MODEL",
                       help=f"one of `bochs -help cpu` (default: {bochs.DEFAULT_CPU})")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage, parser.epilog = USAGE, EPILOG
    parser.add_argument("payload", nargs="?", type=Path, metavar="PAYLOAD",
                        help="a .COM file, boot sector, disk or CD image, kernel, or stick image; "
                             "with --dos a program, folder or zip (default: the tour)")
    contents.add_arguments(parser)
    _add_script(parser.add_argument_group("driving the payload"))
    _add_views(parser.add_argument_group("looking at it"))
    _add_machine(parser.add_argument_group("the machine"))


def check_combination(args: argparse.Namespace) -> None:
    only_qemu = {"--screenshot": args.screenshot, "--gdb": args.gdb, "--bus": args.bus,
                 "--sound": args.sound, f"--uefi {args.uefi}": args.uefi != "x64",
                 f"--machine {args.machine}": args.machine != "classic",
                 "what follows --": args.qemu_options}
    for option, given in only_qemu.items():
        if given and args.emulator == "bochs":
            raise UserError(f"{option} works only with QEMU; leave out --emulator bochs")
    if args.bochs_cpu and args.emulator != "bochs":
        raise UserError("--bochs-cpu works only with --emulator bochs")
    has_desktop = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    if args.gui and not has_desktop and not qemu_command.gives(args.qemu_options, "display"):
        raise UserError("--gui: there is no desktop here (DISPLAY is not set); use --screenshot")
