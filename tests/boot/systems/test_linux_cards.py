"""Debian's Linux with a card that has no MSI, on firmware that has routed no interrupt."""

import re

import pytest

from harness import MODERN, Session
from harness.buses import Disk
from harness.linux import linux_cd, shell
from harness.staging import staged_stick

# Its arguments, and the controller that the card's interrupt then comes through.
WAYS = {"$PIR": ("acpi=off nolapic", r"1[01]: .* XT-PIC"),
        "MP table": ("acpi=off", r"1[01]: .* IO-APIC +1[01]-fasteoi"),
        "ACPI": ("", r"(1[6-9]|2[0-3]): .* IO-APIC")}


@pytest.mark.parametrize("way", WAYS)
def test_its_driver_gets_its_interrupts(tmp_path, way):
    arguments, line = WAYS[way]
    disk = Disk(tmp_path, "nvme")
    disk.path.write_bytes(b"on the card".ljust(1 << 20, b"\n"))
    cd = linux_cd(tmp_path / "linux.iso", ["nvme"], f"pci=nomsi {arguments}")
    with Session(staged_stick(tmp_path, "plain-pci", cd), *MODERN, qemu=disk.qemu()) as linux:
        shell(linux, "load-nvme; until [ -e /dev/nvme0n1 ]; do sleep 0.1; done")
        assert shell(linux, "head -n 1 /dev/nvme0n1") == "on the card"
        assert re.match(line, shell(linux, "grep nvme /proc/interrupts"))
        assert not shell(linux, "dmesg | grep 'nobody cared\\|completion polled'")
