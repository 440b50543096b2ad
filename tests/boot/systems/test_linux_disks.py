"""Debian's Linux from a real disk, for which it has two drivers: its own, and the stand-in's."""

import re

import pytest

from harness import MODERN, Session
from harness.buses import Disk
from harness.linux import linux_disk, shell
from harness.media import tool

COMMON = ["ata_piix", "sd_mod", "vfat", "nls_cp437", "nls_ascii"]
READABLE = ("for disk in /dev/sd? /dev/nvme?n1; do dd if=$disk of=/dev/null bs=4k count=1 "
            "iflag=direct 2>/dev/null && readlink -f /sys/block/${disk#/dev/}; done")


def booted(folder, bus):
    disk = Disk(folder, bus)
    linux_disk(disk.path, [bus, *COMMON], "scsi_mod.scan=sync")
    return disk, Session(None, *MODERN, "--set", f"payload=disk:id={disk.serial}", "--set",
                         "writable=yes", "--set", "assist=yes", qemu=disk.qemu())


def load(machine, *drivers):
    shell(machine, "; ".join(f"load-{driver}" for driver in drivers) + "; sleep 1")


def the_one_way(machine):
    """The disk's name in /dev, and its controller's place."""
    [(place, name)] = re.findall(r"/0000:(\S+?)/\S*/(\w+)$", shell(machine, READABLE), re.M)
    return name, place


def mount(machine, name):
    assert not shell(machine, f"mount -t vfat /dev/{name}*1 /mnt")


def assert_ends_well(machine, disk, folder):
    assert not shell(machine, "cp /bin/busybox /mnt/copy && echo after >> /mnt/notes; umount /mnt")
    machine.type("poweroff -f\n")
    assert machine.wait_for_event("SHUTDOWN")["reason"] == "guest-shutdown"
    (folder / "volume").write_bytes(disk.path.read_bytes()[63 * 512:])
    tool("fsck.fat", "-n", folder / "volume")
    tool("mcopy", "-i", folder / "volume", "::notes", folder)
    return (folder / "notes").read_text().split()


@pytest.mark.parametrize("bus, order", [("nvme", ["nvme", "ata_piix"]),
                                        ("ahci", ["ata_piix", "ahci"])])
def test_its_own_driver_gets_the_disk_in_either_order(tmp_path, bus, order):
    disk, session = booted(tmp_path, bus)
    with session as machine:
        load(machine, *COMMON[1:])
        for driver in order:
            load(machine, driver)
        name, place = the_one_way(machine)
        assert place in disk.bus.name
        mount(machine, name)
        machine.wait_until(lambda: f"the payload has taken over {disk.bus.name}" in machine.output)
        assert assert_ends_well(machine, disk, tmp_path) == ["after"]
