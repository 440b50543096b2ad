"""What a payload cannot go on from ends in a report, and never in a hang or a reboot."""

import re

import pytest
from harness import BOCHS, build_guest, run

ON_QEMU_AND_VT_X = pytest.mark.parametrize("machine", [(), BOCHS], ids=["AMD-V", "VT-x"])


def ending(way, *options):
    result = run(build_guest("assist/endings.c"), "--set", "assist=yes", "--set", f"args={way}",
                 *options)
    assert result.code == 125 and result.lines[-1] == "downshift: exit 125"
    return result.output[result.output.index("downshift: error: "):]


@ON_QEMU_AND_VT_X
def test_a_triple_fault_tells_its_registers_and_exceptions(machine):
    report = ending("fault", *machine)
    assert re.search(r"triple fault at 0008:\w{8}, in protected mode\n  bytes: 0F 0B ", report)
    assert "EAX=600DF00D" in report and "IDT=00000000+0000" in report
    assert re.search(r"first: #UD #GP\(003[23]\) #GP\(006[AB]\) #DF\(0000\) #GP\(004[23]\)\n",
                     report)


def test_an_interrupt_that_led_to_it_is_named():
    assert "oldest first: interrupt 20h #GP(01" in ending("interrupt")


def test_an_instruction_that_the_host_cannot_carry_out_shows_its_bytes():
    assert re.search(r"cannot carry out .* at 0008:\w{8}, in protected mode\n  bytes: D8 20 ",
                     ending("instruction"))


def test_a_stack_in_a_stand_in_is_named():
    assert "has its stack or a system table at FEE0002" in ending("stack")


def test_the_host_is_out_of_a_wild_payload_s_reach():
    assert re.search(r"the payload touched \w+000h, which is not its memory, at 0008:",
                     ending("wild"))
