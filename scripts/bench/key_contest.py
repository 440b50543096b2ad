"""How long a USB key takes to its IRQ1, by a clock that both the guest and QEMU can read."""

import socket
import time
from collections.abc import Iterator
from contextlib import closing
from functools import cache

from downshift_cli.machine.qmp import Qmp

from .machines import GUESTS, MODERN, Machines
from .rows import Row, against_goal
from .stopwatch import marks_of

PRESSES = 100
# Each press comes this much later than the last, so that they meet every phase of the polling.
PAUSE_STEP = 0.0002
PM_TIMER = 0x608  # as in guests/keys.c
PM_TIMER_RANGE = 1 << 24
PM_COUNTS_PER_MILLISECOND = 3579.545
# A press counts only if it is known this well when it came, in milliseconds.
MOST_DOUBT = 1
# As COUNTING, but the clock does not jump past a halt.
GUEST_TIME = ["-icount", "shift=3,sleep=on"]
FIRST_PAINTING_SECONDS = 0.5


def milliseconds(first: int, last: int) -> float:
    return (last - first) % PM_TIMER_RANGE / PM_COUNTS_PER_MILLISECOND


def read_clock(qmp: Qmp) -> int:
    return int(qmp.monitor(f"i /w {PM_TIMER:#x}").split()[-1], 16)


def move_key(qmp: Qmp, down: bool) -> None:
    qmp.execute("input-send-event", {"events": [
        {"type": "key", "data": {"down": down, "key": {"type": "qcode", "data": "a"}}}]})


def keys(machines: Machines, rounds: int) -> Iterator[Row]:
    delays: list[float] = []
    ours, theirs = socket.socketpair()
    control = ["-chardev", f"socket,id=control,fd={theirs.fileno()}",
               "-mon", "control,mode=control"]

    @cache
    def connected() -> Qmp:
        qmp = Qmp(ours, machines.new_folder())
        qmp.execute("qmp_capabilities")
        return qmp

    # In this mode QEMU may fall asleep with a timer about to run out. Any command wakes it.
    marks = marks_of([*machines.downshift(GUESTS / "keys.com"), *MODERN, *GUEST_TIME, *control],
                     (theirs.fileno(),), on_silence=lambda: read_clock(connected()))
    with ours, theirs, closing(marks):
        next(mark for mark in marks if mark.name == "ready")
        qmp = connected()
        time.sleep(FIRST_PAINTING_SECONDS)
        for press in range(PRESSES):
            time.sleep(PAUSE_STEP * press)
            before = read_clock(qmp)
            move_key(qmp, down=True)
            doubt = milliseconds(before, read_clock(qmp))
            delay = milliseconds(before, next(marks).count)
            if doubt < MOST_DOUBT:
                delays.append(delay)
            move_key(qmp, down=False)
            next(mark for mark in marks if mark.name == "ready")
    yield against_goal(f"A USB key to its IRQ1, the worst of {len(delays)}", max(delays), 20, "ms")
