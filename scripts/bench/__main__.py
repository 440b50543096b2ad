"""Runs the contests, and prints a Markdown table."""

import argparse
import tempfile
from pathlib import Path

from .contests import CONTESTS
from .machines import Machines
from .rows import Row

DEFAULT_ROUNDS = 1


def amount(value: float, unit: str) -> str:
    return f"{value:.3g} {unit}" if unit in ("s", "ms") else f"{value:,.0f} {unit}"


def cells(row: Row) -> list[str]:
    ratio = f"{row.ours / row.baseline:.3g}x" if row.baseline else ""
    goal = ""
    if row.goal is not None:
        goal = f"{row.goal:g}x, {'met' if row.ours <= row.goal * row.baseline else 'missed'}"
    return [row.work, amount(row.ours, row.unit), row.baseline_name, amount(row.baseline, row.unit),
            ratio, goal]


def print_line(texts: list[str]) -> None:
    print("| " + " | ".join(texts) + " |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    parser.add_argument("--only", choices=CONTESTS, action="append", help="may be repeated")
    parser.add_argument("--rounds", type=int, default=DEFAULT_ROUNDS)
    args = parser.parse_args()

    headings = ["Work", "Downshift", "Baseline", "Its figure", "Ratio", "Goal"]
    print_line(headings)
    print_line(["---"] * len(headings))
    for name in args.only or CONTESTS:
        with tempfile.TemporaryDirectory(prefix="downshift-bench-") as folder:
            for row in CONTESTS[name](Machines(Path(folder)), args.rounds):
                print_line(cells(row))


main()
