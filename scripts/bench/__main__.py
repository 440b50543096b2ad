"""Runs the contests, and prints a Markdown table."""

import argparse
import tempfile
from pathlib import Path

from .contests import CONTESTS, Row
from .machines import Machines

DEFAULT_ROUNDS = 3


def amount(value: float, unit: str) -> str:
    return f"{value:.0f} {unit}" if unit == "KiB" else f"{value:.3g} {unit}"


def cells(row: Row) -> list[str]:
    ratio = row.ours / row.baseline
    goal = "" if row.goal is None else f"{row.goal:g}x, {'met' if ratio <= row.goal else 'missed'}"
    return [row.work, amount(row.ours, row.unit), row.baseline_name, amount(row.baseline, row.unit),
            f"{ratio:.3g}x", goal]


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
