"""downshift run"""

import argparse
import shutil
import tempfile
from contextlib import ExitStack
from pathlib import Path

from .machine import bochs, ovmf, qemu_command
from .machine.emulator import Emulator
from .machine.picture import Picture
from .machine.qemu import Qemu
from .machine.watch import watch
from .stick import contents
from .stick.layout import write_stick
from .stick.recognise import find_stick


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(qemu_options=[])
    parser.add_argument("payload", nargs="?", type=Path, metavar="PAYLOAD")
    contents.add_arguments(parser)
    parser.add_argument("--timeout", type=float)
    parser.add_argument("--expect", action="append", default=[])
    parser.add_argument("--screenshot", type=Path)
    parser.add_argument("--serial-log", type=Path)
    parser.add_argument("--gui", action="store_true")
    parser.add_argument("--stay", action="store_true")
    parser.add_argument("--emulator", choices=("qemu", "bochs"), default="qemu")
    parser.add_argument("--uefi", choices=ovmf.PLACES, default="x64")
    parser.add_argument("--ovmf-code", type=Path)
    parser.add_argument("--ovmf-vars", type=Path)
    parser.add_argument("--bus", choices=qemu_command.BUSES, default="xhci")
    parser.add_argument("--bochs-cpu", default=bochs.DEFAULT_CPU)


def main(args: argparse.Namespace) -> int:
    stay = args.stay or args.gui
    with ExitStack() as cleanup:
        scratch = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="downshift-")))
        stick = scratch / "stick.img"
        if args.payload and find_stick(args.payload):
            shutil.copyfile(args.payload, stick)
        else:
            defaults = () if stay else ("on_exit=poweroff",)
            write_stick(stick, contents.gather(args, scratch, defaults).files)
        firmware = ovmf.find_firmware(args.uefi, args.ovmf_code, args.ovmf_vars)
        machine: Emulator
        if args.emulator == "bochs":
            machine = bochs.Bochs(cleanup, firmware, stick, args.bochs_cpu, args.gui)
        else:
            command = qemu_command.uefi_machine(firmware, stick, args.bus, scratch)
            command += qemu_command.accelerator(args.qemu_options, True)
            command += [] if args.gui else ["-display", "none"]
            machine = Qemu(cleanup, command, args.qemu_options, scratch)
        log = cleanup.enter_context(args.serial_log.open("wb")) if args.serial_log else None
        code = watch(machine, args.expect, args.timeout, stay, log)
        if args.screenshot and machine.qmp:
            args.screenshot.write_bytes(Picture.from_ppm(machine.qmp.display()).png())
        return code
