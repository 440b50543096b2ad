"""The serial console when its reader falls behind, as a busy host or a server's BMC does."""

import signal
import time
from contextlib import contextmanager

from harness import Session, build_guest

# With a -d of the user's, QEMU has no interrupt log to get stuck on.
NO_LOG = ["-d", "guest_errors"]
LINES = 200
SECONDS_BEHIND = 0.5


@contextmanager
def nobody_reading(machine):
    machine.process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        machine.process.send_signal(signal.SIGCONT)


def test_a_slow_reader_loses_nothing_and_an_absent_one_stops_nothing():
    with Session(build_guest("pmode/flood.c"), qemu=NO_LOG) as machine:
        machine.wait_for("ready\n")
        for slow_key, absent_key in ("ab", "pq"):  # through the BIOS, then in protected mode
            with nobody_reading(machine):
                machine.press(slow_key)
                time.sleep(SECONDS_BEHIND)
            machine.wait_for("".join(f"{slow_key}: line {line} of {LINES}\n"
                                     for line in range(1, LINES + 1)))

            with nobody_reading(machine):
                machine.press(absent_key)
                machine.wait_for_screen(f"{absent_key}: line {LINES} of {LINES}")
            machine.wait_for(f"{absent_key}: line 1 of")

            def answers_again():
                machine.press("1")
                return "1: line 1 of 1\n" in machine.output.partition(f"{absent_key}: line")[2]
            machine.wait_until(answers_again)
