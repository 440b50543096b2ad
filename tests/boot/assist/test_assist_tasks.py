"""Under VT-x the assist carries out every task switch. Bochs's own are the measure."""

from harness import BOCHS, build_guest, run

CASES = 53


def cases(*options):
    result = run(build_guest("assist/tasks.c"), *BOCHS, "--bochs-cpu", "corei7_haswell_4770",
                 *options)
    assert result.code == 0
    return result.output, [line for line in result.lines if line.startswith("case ")]


def test_task_switches_and_their_faults_are_as_on_the_bare_processor():
    _, bare = cases("--set", "assist=no")
    output, assisted = cases("--set", "assist=yes")
    assert "assist: VT-x" in output
    assert len(bare) == CASES
    assert assisted == bare
