"""The stick on each kind of controller, in small and large machines. Other tests use xHCI."""

import re

import pytest

from harness import build_guest, run

KEPT_MIB = 64  # by the firmware and the loader, at most


@pytest.mark.parametrize("bus, seen_as, mib, cpus, uefi", [
    ("ehci", "USB", 128, 4, "x64"),
    ("ahci", "SATA", 8192, 1, "x64"),
    ("nvme", "NVMe", 8192, 4, "x64"),
    ("virtio", "PCI", 128, 1, "x64"),
    ("xhci", "USB", 256, 1, "ia32"),
])
def test_the_stick_boots(bus, seen_as, mib, cpus, uefi):
    result = run(build_guest("handoff/idle.c"), "--bus", bus, "--uefi", uefi,
                 "--set", "verbose=yes", qemu=["-m", mib, "-smp", cpus], stdin=b"x")
    assert result.code == 0
    assert re.search(rf"disk:0 is {seen_as}.*\(disk:self\)", result.output)
    assert f"ACPI: {cpus} CPU" in result.output
    assert int(re.search(r"leaving (\d+) KiB", result.output)[1]) >= 612
    usable = sum(int(size, 16) for size in re.findall(r"e820 \w+ (\w+) 1\b", result.output))
    assert mib - KEPT_MIB < usable >> 20 < mib
