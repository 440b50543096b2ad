"""Runs the lessons, and reads their verdicts."""

from .batch import run_batch
from .command import ROOT
from .guests import build_guest

LESSONS = sorted(path.stem for path in (ROOT / "legacy/lessons").glob("*.c"))
NOT_ENFORCED = "not enforced by this CPU"
# QEMU leaves out limits, write protection, the null selector, #AC and #XF. If a later version
# checks more, there are fewer skips; there must never be more.
QEMU_SKIPS = {"exceptions": 1, "floating_point": 1, "real_addressing": 3, "segment_limits": 6,
              "segment_types": 4, "selectors": 1, "unreal_mode": 2, "virtual_8086": 1}


def run_lessons(names, *options, qemu=(), more=None):
    """`more` is other programs for the same boot, which come first, as run_batch() takes them."""
    programs = {name: (build_guest(ROOT / f"legacy/lessons/{name}.c"), "") for name in names}
    return run_batch((more or {}) | programs, *options, qemu=qemu)


def verdicts(result, word):
    return [line for line in result.lines if line.startswith(f"{word} ")]


def assert_nothing_failed(result):
    passed, skipped = verdicts(result, "ok"), verdicts(result, "skip")
    assert result.lines[-1] == f"checks: {len(passed)} ok, 0 failed, {len(skipped)} skipped"
    assert result.code == 0 and not verdicts(result, "FAIL")
