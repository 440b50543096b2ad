"""Every lesson builds with `downshift cc` alone, and passes on both emulators."""

import re
from dataclasses import replace

import pytest
from harness import BOCHS, ROOT, Session, build_guest, run
from harness.batch import FRAMEBUFFER_ONLY, batch_image
from harness.lessons import (LESSONS, NOT_ENFORCED, QEMU_SKIPS, assert_nothing_failed, run_lessons,
                             verdicts)


@pytest.fixture(scope="module")
def on_bochs():
    return run_lessons(LESSONS, *BOCHS)


@pytest.fixture(scope="module", params=["vga", "framebuffer"])
def on_qemu(request):
    """With a framebuffer, each line that a lesson prints is a visit to the firmware's mode."""
    return run_lessons(LESSONS, qemu=FRAMEBUFFER_ONLY if request.param == "framebuffer" else ())


@pytest.mark.parametrize("lesson", LESSONS)
def test_every_check_runs_and_passes_on_bochs(on_bochs, lesson):
    assert_nothing_failed(on_bochs[lesson])
    assert len(verdicts(on_bochs[lesson], "ok")) >= 3
    assert not verdicts(on_bochs[lesson], "skip")


@pytest.mark.parametrize("lesson", LESSONS)
def test_qemu_passes_or_skips(on_qemu, lesson):
    assert_nothing_failed(on_qemu[lesson])
    skipped = verdicts(on_qemu[lesson], "skip")
    assert len(skipped) <= QEMU_SKIPS.get(lesson, 0)
    assert all(NOT_ENFORCED in line for line in skipped)


@pytest.mark.parametrize("lesson", LESSONS)
def test_it_passes_as_the_first_thing_that_a_machine_runs(lesson):
    """In a shared boot, one lesson may leave behind what the next one needs."""
    result = run(build_guest(ROOT / f"legacy/lessons/{lesson}.c"))
    assert_nothing_failed(replace(result, output=result.output.removesuffix("downshift: exit 0\n")))


def test_the_loader_leaves_no_ldt():
    assert run(build_guest("handoff/find_ldt.S")).code == 0


def test_the_library_drops_the_ldt_that_another_bios_leaves(tmp_path):
    image = batch_image(tmp_path, [(build_guest(ROOT / "legacy/lessons/selectors.c"), "")])
    with Session.on_seabios(image) as machine:
        machine.wait_for_screen("ok   with no LDT loaded")


def test_a_limit_that_qemu_ignores_is_no_pass(on_qemu):
    assert f"skip a byte at DS:11233h: {NOT_ENFORCED}" in on_qemu["real_addressing"].lines


def test_every_exception_is_provoked(on_bochs):
    seen = {name for result in on_bochs.values() for line in verdicts(result, "ok")
            for name in re.findall(r": #(\w\w)", line)}
    assert seen == set("DE DB BP OF BR UD NM TS NP SS GP PF MF AC XF".split())
    assert "ok   the task behind vector 8 took over" in on_bochs["double_fault"].output


def test_missing_hardware_is_a_skip():
    results = run_lessons(["irq_controller", "irq_devices", "virtual_8086"],
                          qemu=["-M", "q35,pic=off,i8042=off"])
    for result in results.values():
        assert_nothing_failed(result)
    assert "no timer that goes through an 8259" in results["irq_controller"].output
    assert len(verdicts(results["irq_devices"], "skip")) == 2
    assert re.search(r"ok +\d+ IRQs were reflected", results["virtual_8086"].output)


def test_the_table_of_lessons_is_complete():
    table = (ROOT / "docs/lessons.md").read_text()
    assert sorted(set(re.findall(r"legacy/lessons/(\w+)\.c", table))) == LESSONS
