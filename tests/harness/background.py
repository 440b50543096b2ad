"""`downshift run` as a process, for tests of how it ends."""

import os
import subprocess
from contextlib import contextmanager
from pathlib import Path

from .command import DOWNSHIFT, TIMEOUT, run_words


@contextmanager
def in_background(payload, *options, scratch):
    """Both outputs come through stdout. `scratch` gets the command's temporary files."""
    process = subprocess.Popen(
        [*DOWNSHIFT, *run_words(payload, options, (), TIMEOUT)], stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace",
        env={**os.environ, "TMPDIR": str(scratch)})
    try:
        yield process
    finally:
        process.terminate()
        print(process.communicate()[0])


def line_with(process, text):
    for line in process.stdout:
        print(line, end="")
        if text in line:
            return line
    raise AssertionError(f"the command ended without {text!r}")


def children_of(process):
    """The folder in /proc of each."""
    def parent(folder):
        try:
            return int((folder / "stat").read_text().rpartition(")")[2].split()[1])
        except OSError:
            return None
    return [folder for folder in Path("/proc").glob("[0-9]*") if parent(folder) == process.pid]
