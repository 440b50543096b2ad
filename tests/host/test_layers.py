"""The build refuses a reference from a part of the loader to one above it."""

import subprocess
import sys

import pytest

from harness import ROOT


def check(folder, user, home):
    objects = []
    for name, source in ((f"{user}/user.o", "void used(void); void user(void) { used(); }"),
                         (f"{home}/home.o", "void used(void) {}")):
        objects.append(folder / "efi" / name)
        objects[-1].parent.mkdir(parents=True, exist_ok=True)
        subprocess.run(["gcc", "-xc", "-c", "-", "-o", objects[-1]], input=source, text=True,
                       check=True)
    return subprocess.run([sys.executable, "-B", ROOT / "scripts/build/layers.py", *objects],
                          capture_output=True, text=True)


@pytest.mark.parametrize("lower, upper", [
    ("resident/disks", "loader/firmware"), ("assist", "loader/assist"), ("handoff", "loader"),
    ("handoff", "assist/board"), ("resident", "handoff"), ("memory", "resident"),
])
def test_references_go_only_downwards(tmp_path, lower, upper):
    assert check(tmp_path, upper, lower).returncode == 0
    refused = check(tmp_path, lower, upper)
    assert refused.returncode and f"{lower}/user.o refers to used in" in refused.stderr
