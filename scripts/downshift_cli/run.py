"""downshift run"""

import argparse
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from . import checker, run_options
from .dos import choice, tool
from .dos.changes import Changes
from .errors import UserError, note
from .gdb.server import Server
from .machine import bochs, models, ovmf, qemu_command, sound
from .machine.emulator import Emulator
from .machine.picture import Picture
from .machine.qemu import Qemu
from .machine.qmp import QmpError
from .machine.verdict import conclude
from .machine.watch import Plan, Watch
from .output import check_output, replacing
from .stick import contents, finished, temporary
from .stick.existing import find_stick
from .stick.layout import PARTITION_OFFSET
from .stick.temporary import TemporaryStick
from .stick.volume import Volume
from .symbols import Symbols, find_symbols

# A framebuffer shows a text a frame or two after the serial port does.
SECONDS_TO_DRAW = 0.5
RECORDING = "sound.wav"

add_arguments = run_options.add_arguments


def prepare_stick(args: argparse.Namespace, scratch: Path,
                  defaults: tuple[str, ...]) -> TemporaryStick:
    if dos := choice.chosen_dos(args):
        gathered = tool.gather(args, dos, scratch, defaults, is_temporary=True)
        stick = temporary.build(gathered.contents, [], scratch)
        stick.loans.append(Changes(gathered, Volume(stick.image, PARTITION_OFFSET)))
        return stick
    order = contents.Order.of(args, scratch)
    if order.payload and (volume := find_stick(order.payload)):
        return finished.prepare(volume, args, scratch)
    found = contents.gather(order, scratch, defaults)
    return temporary.build(found, [args.payload] if args.payload else [], scratch)


def symbols_for(stick: TemporaryStick) -> Symbols | None:
    entry = stick.only_entry()
    if not entry or (entry.payload != checker.TOUR and not entry.source):
        return None
    return find_symbols(entry.source, entry.base)


def start_debugger(cleanup: ExitStack, stick: TemporaryStick, symbols: Symbols | None) -> Server:
    entry = stick.only_entry()
    if not entry:
        raise UserError("--gdb needs one payload; name its file in place of a stick or a menu")
    if not symbols:
        note(f"{entry.payload}: no ELF file of the same name beside it, so gdb gets no symbols")
    return Server(cleanup, stick.scratch, entry, symbols)


def start_machine(cleanup: ExitStack, args: argparse.Namespace, prepared: TemporaryStick,
                  debugger: Server | None) -> Emulator:
    stick, scratch = prepared.image, prepared.scratch
    firmware = ovmf.find_firmware(args.uefi, args.ovmf_code, args.ovmf_vars)
    nests = args.machine == "modern" or any(entry.demands_assist for entry in prepared.entries)
    if args.emulator == "bochs":
        return bochs.Bochs(cleanup, firmware, stick, args.bochs_cpu or bochs.DEFAULT_CPU, args.gui,
                           nests)
    bus = args.bus or "xhci"
    command = qemu_command.uefi_machine(firmware, stick, bus, scratch, prepared.is_original)
    command += qemu_command.accelerator(args.qemu_options, not debugger and qemu_command.has_kvm())
    command += models.devices(args.machine, bus) + models.cpus(args.machine, args.qemu_options)
    command += sound.devices(args.machine, scratch / RECORDING if args.sound else None, args.gui)
    command += models.processor(nests, qemu_command.asks_for_kvm(command + args.qemu_options))
    command += qemu_command.display(command[0], args.qemu_options, args.gui)
    if not debugger:
        return Qemu(cleanup, command, args.qemu_options, scratch)
    machine = Qemu(cleanup, command + debugger.qemu_options(), args.qemu_options, scratch,
                   [debugger.qemu_end.fileno()])
    debugger.start()
    return machine


def take_screenshot(machine: Emulator, path: Path) -> str | None:
    """Returns what went wrong. That must not hide why the run ended."""
    assert machine.qmp
    time.sleep(0 if machine.stop else SECONDS_TO_DRAW)
    try:
        picture = Picture.from_ppm(machine.qmp.display())
    except QmpError as error:
        return f"{path}: no screenshot: {error}"
    with replacing(path) as draft:
        draft.write_bytes(picture.png())
    return None


def save_sound(recording: Path, path: Path) -> None:
    if recording.exists():
        with replacing(path) as draft:
            sound.save(recording, draft)


def main(args: argparse.Namespace) -> int:
    run_options.check_combination(args)
    stay = args.stay or args.gui
    with ExitStack() as cleanup:
        scratch = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="downshift-")))
        stick = prepare_stick(args, scratch, () if stay else ("on_exit=poweroff",))
        inputs = [*stick.inputs, *filter(None, (args.ovmf_code, args.ovmf_vars))]
        for output in (args.screenshot, args.serial_log, args.sound):
            if output:
                check_output(output, inputs)
        symbols = symbols_for(stick)
        debugger = start_debugger(cleanup, stick, symbols) if args.gdb else None

        cleanup.callback(stick.save_changes)  # however the run ends, and after the emulator has
        if args.sound:
            cleanup.callback(save_sound, scratch / RECORDING, args.sound)
        machine = start_machine(cleanup, args, stick, debugger)
        log = cleanup.enter_context(args.serial_log.open("wb")) if args.serial_log else None
        watch = Watch(machine, Plan(args.expect, args.steps, args.timeout, stay,
                                    [entry.payload for entry in stick.entries], log))
        try:
            watch.follow()
        finally:
            watch.console.close()
        problem = take_screenshot(machine, args.screenshot) if args.screenshot else None
        code = conclude(watch, symbols)
        if debugger:
            debugger.report_exit(code)
        if problem and not code:
            raise UserError(problem)
    return code
