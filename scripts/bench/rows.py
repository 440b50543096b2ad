"""What a contest gives, and how it runs its machines: in turn, taking medians."""

import statistics
from dataclasses import dataclass

from .stopwatch import Run, watch

KIB = 1024
MIB = KIB * KIB


@dataclass
class Row:
    work: str
    ours: float
    baseline_name: str
    baseline: float
    goal: float | None  # the largest ratio that meets it
    unit: str = "s"


def against_goal(work: str, ours: float, goal: float, unit: str) -> Row:
    return Row(work, ours, "the goal", goal, 1, unit)


def in_turn(rounds: int, until: str = "done", **commands: list[str]) -> dict[str, list[Run]]:
    runs: dict[str, list[Run]] = {name: [] for name in commands}
    for _ in range(rounds):
        for name, command in commands.items():
            runs[name].append(watch(command, until))
    return runs


def medians(runs: dict[str, list[Run]], first: str, last: str) -> dict[str, float]:
    return {name: statistics.median(run.seconds(first, last) for run in each)
            for name, each in runs.items()}
