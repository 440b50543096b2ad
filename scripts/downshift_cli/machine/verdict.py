"""Says why a run ended, and gives its exit code."""

from ..errors import note, report
from ..symbols import Symbols
from .exceptions import Place
from .outcome import EXIT_ERROR, EXIT_NOT_SEEN, EXIT_TIMEOUT, Reset, Stop
from .watch import Watch


def _at(place: Place | None, symbols: Symbols | None) -> str:
    if not place:
        return ""
    source = symbols.source_of(place.linear) if symbols else None
    return f" at {place}, in {source}" if source else f" at {place}"


def _report_reset(reset: Reset, symbols: Symbols | None) -> None:
    if reset.triple_fault:
        report(f"triple fault{_at(reset.place, symbols)}")
        note("the last exceptions, oldest first:")
        for remark in dict.fromkeys(reset.remarks):
            note(f"  {remark}")
        for fault in reset.faults:
            note(f"  {fault}{_at(fault.place, symbols)}")
    elif reset.triple_fault is None:
        note(f"triple fault or reboot{_at(reset.place, symbols)}; to see which, and the last "
             "exceptions, run with -- -accel tcg and no -d")
    else:
        note("the payload rebooted the machine, as on Ctrl-Alt-Del; that ends the run")


def _missing(watch: Watch) -> str:
    texts = [*filter(None, [watch.typist.waiting_for]), *watch.unseen()]
    return ", ".join(f'"{text}"' for text in texts)


def _code_of_ending(watch: Watch, symbols: Symbols | None) -> int:
    machine, console = watch.machine, watch.console
    if console.exit_code is not None:
        return console.exit_code
    if console.refusal:
        report(f"the firmware did not start the loader: {console.refusal}")
    elif machine.stop is Stop.FAILED:
        report(f"{machine.name} failed: {machine.failure()}")
    elif machine.stop is Stop.RESET and not (console.firmware_has_spoken or console.has_started):
        report("the firmware restarted the machine before it booted anything; "
               "-- -action reboot=reset lets it go on")
    elif machine.stop is Stop.RESET:
        _report_reset(machine.reset_cause(), symbols)
    else:
        note("the machine powered off" if machine.stop is Stop.POWER_OFF
             else f"{machine.name} was closed")
        return 0
    return EXIT_ERROR


def conclude(watch: Watch, symbols: Symbols | None) -> int:
    if watch.saw_everything():
        return 0
    missing = _missing(watch)
    if watch.timed_out:
        waiting = f" without seeing {missing}" if missing else ""
        report(f"timed out after {watch.plan.timeout:g} s{waiting}")
        return EXIT_TIMEOUT
    code = _code_of_ending(watch, symbols)
    if missing and not code:
        report(f"the run ended without showing {missing}")
        return EXIT_NOT_SEEN
    return code
