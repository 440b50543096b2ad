"""The state that the loader leaves, seen from outside the guest, on awkward firmware."""

import re
import struct
from types import SimpleNamespace

import pytest

from harness import Session, build_guest, run
from harness.reading import corner_line
from harness.staging import read_from_stick, staged_stick

FOUR_GIB = 1 << 32
IOMMU_STATUS = 0xfed9001c


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    """One boot with everything at once, from the firmware's call to the power-off."""
    stages = ("high no-execute protect-image strict-types page-0-nvs five-levels many-ranges "
              "busy-low-memory stale-key pending iommu")
    stick = staged_stick(tmp_path_factory.mktemp("awkward"), stages, build_guest("handoff/idle.c"))
    with Session(stick, qemu=["-cpu", "max", "-m", "4G", "-device", "intel-iommu"]) as machine:
        machine.wait_for("ready")
        seen = SimpleNamespace(
            registers=machine.wait_until(
                lambda: "HLT=1" in (text := machine.monitor("info registers")) and text),
            pic=machine.monitor("info pic"), apic=machine.monitor("info lapic"),
            ivt=machine.memory(0, 0x400), iommu=machine.memory(IOMMU_STATUS, 4))
        machine.type("x")
        seen.shutdown = machine.wait_for_event("SHUTDOWN")
        machine.wait_for("downshift: exit 0")
        machine.wait_for("at the reset")
        seen.output = machine.output
    return seen


def test_the_stages_took_effect(awkward):
    assert "FAIL" not in awkward.output
    assert int(re.search(r"stager: loaded at (\w+)", awkward.output)[1], 16) >= FOUR_GIB
    assert "stager: CR4=1668" in awkward.output
    assert "stager: the loader's code is read-only" in awkward.output
    assert "stager: pending 3" in awkward.output
    assert "stager: IOMMU status C0000000" in awkward.output
    assert awkward.output.count("stager: stale key") >= 3


def test_the_processor_is_as_after_a_bios(awkward):
    for state in ("CR0=00000010", "CR3=00000000", "CR4=00000000", "EFER=0000000000000000", "A20=1",
                  "IDT=     00000000 000003ff"):
        assert state in awkward.registers
    assert re.findall(r"^[C-GS]S =\w+ \w+ (\w+)", awkward.registers, re.M) == ["0000ffff"] * 6


def test_interrupts_are_routed_as_after_a_bios(awkward):
    assert re.search(r"pic0: .* isr=00 .*irq_base=08", awkward.pic)
    assert re.search(r"pic1: .* isr=00 .*irq_base=70", awkward.pic)
    assert re.search(r"LVT0\s+0x00000700", awkward.apic)
    assert re.search(r"LVTT\s+0x00010000", awkward.apic)
    assert re.search(r"ISR\s+\(none\)\s+IRR\s+\(none\)", awkward.apic)
    assert "PIT status 36" in awkward.output


def test_the_bios_vectors_point_into_the_bios(awkward):
    segments = struct.unpack("<512H", awkward.ivt)[1::2]
    vectors = {*range(0x1d), *range(0x70, 0x78)} - {0x1b}  # the little DOS takes Ctrl-Break
    assert {segments[vector] for vector in vectors} == {0xf000}


def test_the_iommu_no_longer_translates(awkward):
    assert not awkward.iommu[3] & 0x80


def test_a_thousand_ranges_become_12_that_reserve_the_same(awkward):
    ranges = [(int(start, 16), int(size, 16), int(kind))
              for start, size, kind in re.findall(r"e820 (\w+) (\w+) (\d+)", awkward.output)]
    loader = int(re.search(r"stager: loaded at (\w+)", awkward.output)[1], 16)
    assert len(ranges) <= 12
    staged = range(48 << 20, (48 << 20) + 1000 * 4096, 2 * 4096)
    assert {kind for start, size, kind in ranges for page in staged
            if start <= page < start + size} == {2}
    assert ranges[:2] == [(0, 0x9fc00, 1), (0x9fc00, 0x60400, 2)]
    assert all(start + size <= after[0] for (start, size, _), after in zip(ranges, ranges[1:]))
    assert [kind for start, size, kind in ranges if start <= loader < start + size] == [2]


def test_power_off_goes_back_up_to_the_firmware(awkward):
    assert awkward.shutdown["reason"] == "guest-shutdown"


def test_page_0_is_taken_with_a_notice_and_put_back_for_the_firmware(awkward):
    assert "the firmware keeps page 0 (ACPI NVS)" in awkward.output
    assert "stager: page 0 is whole at the reset" in awkward.output


def test_a_hole_in_low_memory_moves_the_bios_and_a_firmware_fault_is_reported(tmp_path):
    """Firmware with a CSM keeps the ROM area, so the whole BIOS is below the hole."""
    stick = staged_stick(tmp_path, "low-hole csm broken-reset")
    with Session(stick) as machine:
        address = machine.wait_for(re.compile(r"ResetSystem faults at (\w+)\n"))[1]
        machine.wait_for("only 328 KiB of conventional memory")
        machine.wait_for("the firmware keeps what is at 58000h")
        machine.wait_for("downshift: exit 0")
        machine.wait_for(f"downshift: exception #UD in the firmware at {address}h")
        machine.wait_for("downshift: exit 134")
        assert machine.wait_for_event("SHUTDOWN")["reason"] == "guest-shutdown"


def test_a_failure_goes_back_to_the_firmware_with_its_cause_and_its_memory(tmp_path):
    stick = staged_stick(tmp_path, "no-low-memory impatient-console", "--set", "verbose=yes")
    cause = "error: low memory ends at 10000h (runtime-services memory follows)"
    with Session.on_ovmf(stick) as machine:
        machine.wait_for(f"downshift: {cause}")
        leaked = machine.wait_for(re.compile(r"back, failed, with (-?\d+) more pages taken"))[1]
    assert int(leaked) <= 0
    assert cause in read_from_stick(stick, "downshift.log").decode()


def test_verbose_shows_each_step_and_saves_the_survey_and_reboot_reboots(tmp_path):
    stick = staged_stick(tmp_path, "hang-at-exit", build_guest("handoff/idle.c"),
                         "--set", "verbose=yes", "--set", "on_exit=reboot")
    with Session.on_ovmf(stick) as machine:
        machine.wait_for("stager: hanging")
        assert corner_line(machine.screenshot(), 30) == "step 1: exiting boot services "
        machine.type("x")
        machine.wait_for(re.compile(r"step \d: going down to real mode"))
        machine.wait_for("ready")
        shown = re.findall(r"^downshift: .*", machine.output, re.M)
        machine.type("x")
        assert machine.wait_for_event("SHUTDOWN")["reason"] == "guest-reset"
    log = read_from_stick(stick, "downshift.log").decode()
    assert [line for line in shown if line not in log] == []
    assert re.search(r"firmware: (\w+ distribution of )?EDK II", log)
    for topic in ("CPU: QEMU", "serial console: port 3F8h", "keyboard: PS/2",
                  "disk:0 is USB", "BIOS: F0000h-F5FFFh", "clock: the PIT", "ACPI NVS",
                  "exiting boot services: nothing needs them"):
        assert topic in log


def test_an_invalid_opcode_in_real_mode_is_reported(tmp_path):
    program = tmp_path / "crash.com"
    program.write_bytes(bytes.fromhex("66b8 78563412 0f0b"))  # mov eax, 12345678h; ud2
    result = run(program)
    assert result.code == 134
    assert "downshift: exception #UD vector 06h in real mode at 0400:0106" in result.output
    assert "EAX=12345678" in result.output


def test_a_kernel_that_never_loads_its_selectors_has_the_usual_ones():
    assert run(build_guest("bios/selectors.S"), "--set", "kind=multiboot",
               "--expect", "122222.").code == 0
