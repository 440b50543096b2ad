"""What sound costs, how soon it is heard, and whether it holds up."""

import array
import itertools
import subprocess
from collections.abc import Iterator
from pathlib import Path

from downshift_cli.machine import sound as cards

from .machines import COUNTING, COUNTS_PER_INSTRUCTION, GUESTS, MODERN, Machines
from .rows import Row, against_goal
from .stopwatch import Run, watch

NANOSECONDS = 1e9
BEEPS = 8  # as in guests/sound.c
STREAM_SECONDS = 30
SHORTEST_GAP = 4  # frames of zeros; no wave that the guest plays has as many
SHORTEST_PAUSE = cards.RATE // 100


def silences(recording: Path, least: int) -> list[range]:
    """Those of at least so many frames, that sound comes after."""
    data = recording.read_bytes()[cards.HEADER_SIZE:]
    left = array.array("h", data[:len(data) // 2 * 2])[::cards.CHANNELS]
    found, start = [], 0
    for is_heard, frames in itertools.groupby(left, bool):
        end = start + sum(1 for _ in frames)
        if not is_heard and end - start >= least and end < len(left):
            found.append(range(start, end))
        start = end
    return found


def sound(machines: Machines, rounds: int) -> Iterator[Row]:
    recording = machines.new_folder() / "sound.wav"

    def play(*settings: str) -> Run:
        return watch([*machines.downshift(GUESTS / "sound.com", *settings), *MODERN, *COUNTING,
                      *cards.devices("modern", recording, plays=False)])

    without, ours = play("args=cost", "sound=no"), play("args=cost")
    for work, when in (("Silence", "before"), ("  after a sound", "after")):
        yield Row(f"{work}: a CPU-bound payload", ours.count(when) / COUNTS_PER_INSTRUCTION,
                  "sound = no", without.count(when) / COUNTS_PER_INSTRUCTION, 1.001, "instructions")
        yield Row(f"{work}: a halted second", ours.count(f"{when}_exits"), "sound = no",
                  without.count(f"{when}_exits"), 1.01, "exits")
    added = (ours.count("playing") - ours.count("before")) / COUNTS_PER_INSTRUCTION
    yield against_goal("A second of 18 voices and a 44.1 kHz stream",
                       added * NANOSECONDS / ours.count("playing"), 60e6, "instructions")

    beeps = play("args=latency")
    heard = [pause.stop for pause in silences(recording, SHORTEST_PAUSE)]
    yield against_goal(f"A write until it is heard, the worst of {BEEPS}", max(
        (frame - beeps.count(f"beep{number}")) * 1e3 / cards.RATE
        for number, frame in enumerate(heard[-BEEPS:])), 40, "ms")
    yield against_goal("  the first, which starts the controller",
                       beeps.count("first") / 1e6 + heard[0] * 1e3 / cards.RATE, 40, "ms")

    play("args=stream")
    if recording.stat().st_size < STREAM_SECONDS * cards.RATE * cards.CHANNELS * cards.SAMPLE_SIZE:
        raise SystemExit("bench: the recording is too short")
    yield against_goal(f"{STREAM_SECONDS} s of sound while mode 13h is painted",
                       sum(gap.start > 0 for gap in silences(recording, SHORTEST_GAP)), 0, "gaps")

    model, nuked = map(int, subprocess.check_output([GUESTS / "synthesis"]).split())
    yield Row("Two seconds of the OPL3's 18 voices", model / 1e3, "libadplug", nuked / 1e3, 1, "ms")
