"""Runs `downshift` from start to end."""

import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from downshift_cli.machine.ovmf import Firmware

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
DOWNSHIFT = [sys.executable, f"-Xpycache_prefix={BUILD}/pycache", ROOT / "scripts/downshift"]
BOCHS = ("--emulator", "bochs")
MODERN = ("--machine", "modern")
# See tests/firmware. A test that gives --uefi gets the distribution's own.
QUICK_OVMF = Firmware(BUILD / "firmware/code.fd", BUILD / "firmware/vars.fd", needs_smm=False)
# Only a failing test waits this long, so it allows for a crowded machine.
TIMEOUT = 240
# The tests know what QEMU's own CPU does and does not check; under KVM that would differ.
EMULATED_CPU = ("-accel", "tcg")


@dataclass
class Result:
    code: int
    output: str  # stdout: for `run` the serial console, with no CR and no escape sequence
    errors: str  # stderr: what the command itself says, such as the report of a triple fault

    @property
    def lines(self):
        return self.output.splitlines()


def downshift(*words, stdin=b"", timeout=TIMEOUT, **options):
    """Any subcommand. `options` go to subprocess.run: cwd, env."""
    done = subprocess.run([*DOWNSHIFT, *map(str, words)], input=stdin, capture_output=True,
                          timeout=timeout, **options)
    result = Result(done.returncode, done.stdout.decode(errors="replace").replace("\r", ""),
                    done.stderr.decode(errors="replace"))
    print(result.output, result.errors, sep="")  # pytest shows it if the test fails
    return result


def run_words(payload, options, qemu, timeout):
    words = ["run", *([payload] if payload else []), "--timeout", timeout, *options]
    if not {"--uefi", "--ovmf-code"}.intersection(options):
        words += ["--ovmf-code", QUICK_OVMF.code, "--ovmf-vars", QUICK_OVMF.variables]
    if "bochs" not in options:
        words += ["--", *(() if "-accel" in qemu else EMULATED_CPU), *qemu]
    return [str(word) for word in words]


def run(payload=None, *options, qemu=(), stdin=b"", timeout=TIMEOUT):
    """Boots a payload, a stick or (None) the tour until it ends, or until each --expect is seen.

    options   those of `downshift run`: *BOCHS, *MODERN, "--set", "KEY=VALUE", ...
    qemu      QEMU's: ["-M", "q35,i8042=off", "-smp", "2", "-vga", "none", "-device", "ramfb"]
    stdin     bytes for the serial port
    """
    return downshift(*run_words(payload, options, qemu, timeout), stdin=stdin,
                     timeout=timeout + TIMEOUT)


def make_stick(path, *words):
    """`downshift image WORDS -o path`. run() and Session boot the stick as it is."""
    result = downshift("image", *words, "-o", path)
    assert result.code == 0, result.errors
    return path
