"""Each way in which a run ends, and what it leaves of the user's files."""

import re
import shutil
import signal

import pytest

from harness import BOCHS, build_guest, downshift, make_stick, run
from harness.background import children_of, in_background, line_with
from harness.guests import GUESTS

FAULT_LINE = next(number for number, line in enumerate(
    (GUESTS / "host/triple_fault.c").read_text().splitlines(), 1) if "the fault" in line)
AT_THE_FAULT = rf"at 0008:\w+, in fall \(triple_fault.c:{FAULT_LINE}\)"


@pytest.fixture
def floppy(tmp_path):
    path = tmp_path / "my, floppy.img"
    shutil.copyfile(build_guest("host/count_boots.S", boot_sector=True), path)
    return path


def test_a_triple_fault_is_reported_with_its_exceptions():
    result = run(build_guest("host/triple_fault.c"))
    assert result.code == 125
    assert re.match(rf"downshift: error: triple fault {AT_THE_FAULT}\n", result.errors)
    assert re.findall(rf"(#\S+) {AT_THE_FAULT}", result.errors) == ["#UD", "#GP(0032)", "#DF"]


def test_one_in_real_mode_too(tmp_path):
    program = tmp_path / "crash.com"
    program.write_bytes(bytes.fromhex("fa 0f011e0801 0f0b") + bytes(6))  # cli; lidt [108h]; ud2
    errors = run(program).errors
    assert errors.startswith("downshift: error: triple fault at 0400:00000106\n")
    assert re.findall(r"#\w+", errors) == ["#UD", "#GP", "#DF", "#GP"]


def test_bochs_reports_it_too():
    result = run(build_guest("host/triple_fault.c"), *BOCHS)
    assert result.code == 125
    assert re.match(rf"downshift: error: triple fault {AT_THE_FAULT}\n", result.errors)
    assert "IDT table limits" in result.errors


def test_a_timeout_says_what_was_missing_and_still_takes_the_screenshot(tmp_path):
    result = run(None, "--wait-for", "this", "--keys", "x", "--expect", "that",
                 "--screenshot", tmp_path / "late.png", timeout=0.3)
    assert result.code == 124
    assert result.errors.endswith('error: timed out after 0.3 s without seeing "this", "that"\n')
    assert (tmp_path / "late.png").read_bytes().startswith(b"\x89PNG")


def test_a_machine_that_qemu_pauses_for_good_ends_the_run(tmp_path):
    program = tmp_path / "panic.com"
    program.write_bytes(bytes.fromhex("ba0505 b001 ee ebfe"))  # 1 to pvpanic's port 505h; jmp $
    result = run(program, qemu=["-device", "pvpanic", "-action", "panic=pause"])
    assert result.code == 125
    assert result.errors.endswith("error: QEMU failed: it stopped the machine for a panic\n")


def test_an_emulator_that_does_not_start_says_why():
    result = run(qemu=["-device", "no-such-thing"])
    assert result.code == 125
    assert re.fullmatch(r"downshift: error: QEMU failed: .*no-such-thing.*\n", result.errors)


def test_a_write_stays_out_of_the_users_file(floppy):
    before = floppy.read_bytes(), floppy.stat().st_mtime_ns
    assert run(floppy, "--expect", "wrote boot 1").code == 0
    assert (floppy.read_bytes(), floppy.stat().st_mtime_ns) == before


def test_ctrl_c_saves_a_writable_file_and_leaves_nothing_behind(tmp_path, floppy):
    scratch = tmp_path / "scratch, too"
    scratch.mkdir()
    floppy.chmod(0o640)
    before = floppy.read_bytes()
    with floppy.open("rb") as reader:
        with in_background(floppy, "--set", "writable=yes", scratch=scratch) as command:
            line_with(command, "wrote boot 1")
            [emulator] = children_of(command)
            assert floppy.read_bytes() == before
            command.send_signal(signal.SIGINT)
            assert command.wait() == -signal.SIGINT
        assert reader.read() == before, "replaced whole, not written in place"
    assert floppy.read_bytes() == before.replace(b"boot 0", b"boot 1")
    assert floppy.stat().st_mode & 0o777 == 0o640
    assert not emulator.exists()
    assert set(tmp_path.rglob("*")) == {floppy, scratch}


def test_a_finished_stick_keeps_the_write_but_not_the_setting(tmp_path, floppy):
    stick = make_stick(tmp_path / "stick.img", floppy)
    assert run(stick, "--set", "writable=yes", "--expect", "wrote boot 1").code == 0
    assert b"wrote boot 1" in stick.read_bytes()
    assert downshift("inspect", stick).lines[1].endswith("will be lost")
