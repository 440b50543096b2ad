"""What a payload cannot go on from ends in a report, and never in a hang or a reboot."""

import re

import pytest
from harness import BOCHS, MODERN, Session, build_guest, run
from harness.reading import corner_line, shows
from harness.staging import staged_stick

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


def test_the_host_s_memory_is_absent_and_a_jump_there_is_reported():
    assert re.search(r"the payload touched \w+000h, which is not its memory, at 0008:",
                     ending("wild"))


@ON_QEMU_AND_VT_X
def test_the_extension_is_off_at_a_reset(machine, tmp_path):
    stick = staged_stick(tmp_path, "reset-watch", build_guest("assist/endings.c"), "--set",
                         "assist=yes", "--set", "firmware=keep", "--set", "args=reset")
    result = run(stick, *machine, "--expect", "stager: reset with VMXE 0, SVME 0",
                 qemu=["-cpu", "qemu64,+svm,+npt"])
    assert result.code == 0


@pytest.mark.parametrize("machine", [MODERN, ()], ids=["framebuffer", "VGA"])
def test_an_assist_that_cannot_start_paints_why_and_what_to_do(machine, tmp_path):
    advice = "downshift: the assist cannot go on: set assist = no in downshift.ini"
    stick = staged_stick(tmp_path, "no-guests", build_guest("print_tail.S"), "--set", "assist=yes")
    with Session(stick, *machine, qemu=["-cpu", "qemu64,+svm,+npt"]) as pc:
        pc.wait_for(advice)
        pc.wait_for("exception #UD in the loader")
        if machine:
            pc.wait_until(lambda: shows(picture := pc.screenshot(), advice, 1)
                          and shows(picture, "downshift: exception #UD", 3))
        else:
            pc.wait_until(lambda: corner_line(pc.screenshot(), 48, 1) == advice[:48])
