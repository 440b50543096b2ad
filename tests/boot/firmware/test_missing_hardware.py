"""Machines without the PC's old chips, and 32-bit firmware."""

import re
import subprocess

import pytest

from harness import Session, build_guest, run

# Time follows the instructions executed, so a busy host cannot disturb it.
VIRTUAL_TIME = ["-icount", "shift=4,sleep=off"]


def qemu_version():
    banner = subprocess.check_output(["qemu-system-x86_64", "-version"], text=True)
    return tuple(map(int, re.search(r"version (\d+)\.(\d+)", banner).groups()))


@pytest.mark.parametrize("machine, lines", [
    ("q35", []),
    ("q35,pit=off", ["the PIT does not count: timer ticks come from the HPET"]),
    ("q35,pit=off,hpet=off,pic=off,i8042=off",
     ["ticks come from the APIC timer", "no 8259 interrupt controller", "no 8042 controller"]),
])
def test_ticks_and_waits_are_right_whichever_chip_counts(machine, lines):
    if "from the HPET" in "".join(lines) and qemu_version() >= (9, 1):
        pytest.skip("in virtual time this QEMU raises each HPET tick twice")
    result = run(build_guest("handoff/clock.c"), qemu=["-M", machine, *VIRTUAL_TIME])
    assert result.code == 0
    assert [line for line in lines if line not in result.output] == []
    assert 544 <= int(re.search(r"10 ticks took (\d+) ms", result.output)[1]) <= 555
    assert 297 <= int(re.search(r"a wait of 300 took (\d+) ms", result.output)[1]) <= 360


@pytest.mark.parametrize("machine, source", [
    ("q35,pit=off", "HPET"),
    ("q35,pit=off,hpet=off,i8042=off", "APIC timer"),
])
def test_the_tour_passes_without_a_pit_and_names_its_clock(machine, source):
    result = run(qemu=["-M", machine])
    assert result.code == 0
    assert re.search(rf"\d+ ticks of the {source} on vector", result.output)


def test_without_a_uart_the_screen_says_so():
    no_uart = ["-global", "isa-serial.iobase=0x100"]
    with Session(build_guest("print_tail.S"), qemu=no_uart) as machine:
        machine.wait_for_screen("no serial port")
        machine.wait_for_screen("downshift: exit 0")
        assert "downshift" not in machine.output


def test_32_bit_firmware_runs_the_tour_and_powers_off():
    with Session(None, "--uefi", "ia32", "--set", "verbose=yes",
                 "--set", "on_exit=poweroff") as machine:
        machine.wait_for("32-bit; loader at")
        assert int(machine.wait_for(re.compile(r"disk:0 is USB, (\d+) MiB"))[1]) < 16
        machine.wait_for("downshift: exit 0")
        assert machine.wait_for_event("SHUTDOWN")["reason"] == "guest-shutdown"
