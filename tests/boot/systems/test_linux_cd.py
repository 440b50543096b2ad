"""A whole operating system on the modern machine: Debian's Linux, from a CD."""

import hashlib
import re

import pytest

from harness import MODERN, Session
from harness.linux import kernel, linux_cd, shell
from harness.reading import ROWS, shows
from harness.staging import read_from_stick, staged_stick

DRIVERS = ["ata_piix", "sd_mod", "sr_mod", "isofs"]
MIB = 1 << 20


@pytest.fixture(scope="module")
def stick(tmp_path_factory):
    """The firmware keeps the page where Linux would start another CPU."""
    folder = tmp_path_factory.mktemp("live")
    (folder / "second.img").write_bytes(bytes(8 * MIB))
    cd = linux_cd(folder / "live.iso", DRIVERS, "scsi_mod.scan=sync")
    return staged_stick(folder, "top-hole", cd, "--add", folder / "second.img",
                        "--set", "drive=second.img writable")


@pytest.fixture(scope="module")
def linux(stick):
    with Session(stick, *MODERN) as machine:
        shell(machine, "; ".join(f"load-{driver}" for driver in DRIVERS))
        yield machine


def test_it_finds_one_cpu_and_no_fault_in_acpi(linux):
    assert shell(linux, "cat /sys/devices/system/cpu/possible") == "0"
    assert not re.search("ACPI.*(Error|Warning|Exception)", shell(linux, "dmesg | grep ACPI"))


def test_it_takes_ps2_keys_and_shows_them(linux):
    assert "PNP0303" in shell(linux, "cat /sys/bus/pnp/drivers/i8042?kbd/*/id")
    linux.wait_until(lambda: "keyboard" in shell(linux, "cat /proc/bus/input/devices"))
    shell(linux, "exec 5</dev/tty1; clear >/dev/tty1")
    linux.press(*"keys", "ret")
    assert shell(linux, "head -n 1 <&5") == "keys"
    linux.wait_until(lambda: (picture := linux.screenshot()) and any(
        shows(picture, "keys", row) for row in range(ROWS)))


def test_it_mounts_its_cd_and_writes_a_second_drive_by_dma(linux, stick):
    data = kernel().read_bytes()[:2 * MIB]
    linux.wait_until(lambda: not shell(linux, "ls /dev/sda /dev/sr0 >/dev/null"))
    assert not shell(linux, "mount -r /dev/sr0 /mnt")
    shell(linux, "dd if=/mnt/vmlinuz of=/dev/sda bs=1M count=2 seek=1 conv=fsync")
    assert shell(linux, "dd if=/dev/sda bs=1M count=2 skip=1 iflag=direct 2>/dev/null | md5sum"
                 ).startswith(hashlib.md5(data).hexdigest())
    assert shell(linux, "cat /sys/class/ata_device/dev?.0/xfer_mode").split() == [
        "XFER_MW_DMA_2"] * 2
    assert not shell(linux, "dmesg | grep 'ata.*exception'")
    linux.type("poweroff -f\n")
    linux.wait_for_end()
    assert read_from_stick(stick, "second.img") == bytes(MIB) + data + bytes(5 * MIB)
