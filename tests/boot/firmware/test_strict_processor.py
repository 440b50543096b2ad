"""What only Bochs checks or has: segment limits, x2APIC, PCID and CET."""

import re

import pytest

from harness import BOCHS, build_guest, run
from harness.disks import program_image
from harness.staging import read_from_stick, staged_stick

CR4_PCIDE, CR4_CET = 1 << 17, 1 << 23


def test_bios_calls_and_upcalls_leave_the_callers_state_alone(tmp_path):
    image = program_image(tmp_path / "strict.img", build_guest("bios/strict.S"))
    stick = staged_stick(tmp_path, "x2apic pcid", image, "--set", "writable=yes")
    result = run(stick, *BOCHS)
    assert result.code == 0
    assert result.lines[-6:-1] == [
        "start: A20 ok",
        "unreal: es fs A20 ok",
        "A20 off: es fs ok",
        "16-bit TSS: es fs A20 ok",
        "tiny stack: whole es fs A20 ok",
    ]
    assert read_from_stick(stick, "strict.img")[16 * 36 * 512:].startswith(b"\x34\x12")


def test_the_tour_passes_after_firmware_with_x2apic_pcid_and_cet(tmp_path):
    stick = staged_stick(tmp_path, "x2apic pcid cet", "--set", "verbose=yes")
    result = run(stick, *BOCHS, "--bochs-cpu", "tigerlake")
    if "with CET it refuses" in result.errors and not result.output:
        pytest.skip("this OVMF does not start on this Bochs with CET")
    assert result.code == 0
    at_exit = int(re.findall(r"stager: CR4=(\w+)", result.output)[-1], 16)
    assert at_exit & CR4_PCIDE and at_exit & CR4_CET
    assert "local APIC: x2APIC mode, going back to xAPIC" in result.output
    assert "BIOS: F0000h" in result.output
    assert "0 failed, 0 skipped" in result.output


@pytest.mark.parametrize("options", [(), ("--uefi", "ia32"), (*BOCHS, "--set", "rom=no")],
                         ids=["qemu", "32-bit", "bochs"])
def test_fs_and_gs_keep_the_bases_that_they_brought_from_protected_mode(tmp_path, options):
    image = program_image(tmp_path / "flat.img", build_guest("bios/flat_segments.S"))
    result = run(image, "--set", "writable=yes", *options)
    assert result.lines[-4:-1] == ["tick: flathigh", "overlay: flathigh", "upcall: flathigh"]
