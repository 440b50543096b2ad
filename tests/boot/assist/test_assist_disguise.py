"""Short of timing and CPUID, a payload cannot tell that it runs under the assist."""

import pytest
from harness import BOCHS, BUILD, build_guest
from harness.lessons import LESSONS, QEMU_SKIPS, assert_nothing_failed, run_lessons, verdicts

PROCESSORS = {
    "VT-x on Bochs": (*BOCHS, "--bochs-cpu", "corei7_haswell_4770"),
    "AMD-V on Bochs": (*BOCHS, "--bochs-cpu", "ryzen"),
    "AMD-V on QEMU": (),
}
# QEMU forgets an interrupt shadow at each entry, and the assist makes up for that only so often
# (efi/assist/svm/run.c). On a busy computer's clock the guest may stand still for longer.
OWN_TIME = ["-icount", "shift=4,sleep=off", "-rtc", "clock=vm"]


@pytest.fixture(scope="module", params=PROCESSORS)
def assisted(request):
    vendor, _, emulator = request.param.split()
    # The first two see the processor as the assist starts it.
    more = {"ldt": (build_guest("handoff/find_ldt.S"), ""), "tour": (BUILD / "tour.com", ""),
            "disguise": (build_guest("assist/disguise.c"), "vt-x" * (vendor == "VT-x"))}
    results = run_lessons(LESSONS, *PROCESSORS[request.param], "--set", "assist=yes", more=more,
                          qemu=OWN_TIME)
    assert f"downshift: assist: {vendor} stands in for " in results["ldt"].output
    return results, QEMU_SKIPS | {"disguise": 1} if emulator == "QEMU" else {}


@pytest.mark.parametrize("program", [*LESSONS, "disguise"])
def test_it_passes_with_no_skip_that_the_bare_emulator_lacks(assisted, program):
    results, bare_skips = assisted
    assert_nothing_failed(results[program])
    assert len(verdicts(results[program], "skip")) <= bare_skips.get(program, 0)


def test_the_tour_passes(assisted):
    tour = assisted[0]["tour"]
    assert tour.code == 0 and "tour passed: 13 ok, 0 failed, 0 skipped" in tour.output


def test_the_guest_starts_with_no_ldt(assisted):
    assert assisted[0]["ldt"].code == 0
