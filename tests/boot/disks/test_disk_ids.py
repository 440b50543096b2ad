"""Naming a real disk: by its id, or by a number that may come to mean another."""

import re
import subprocess
import time

import pytest

from harness import Session, run
from harness.buses import Disk
from harness.disks import SECTOR
from harness.media import ENVIRONMENT, tool
from harness.remote import BUFFER, WRITE, remote_machine, remote_program

GUID = "0f1e2d3c-4b5a-6978-8796-a5b4c3d2e1f0"


def plugged(disks):
    return [word for disk in disks for word in disk.qemu()]


def test_each_kind_of_id_finds_its_disk(tmp_path):
    disks = [Disk(tmp_path, "ahci", "WD 12  34"), Disk(tmp_path, "nvme"), Disk(tmp_path, "scsi"),
             Disk(tmp_path, "ehci"), Disk(tmp_path, "ide"), Disk(tmp_path, "virtio"),
             Disk(tmp_path, "old-virtio")]
    tool("sfdisk", "-q", disks[-1].path, stdin=f"label: gpt\nlabel-id: {GUID}\n,\n".encode())
    disks[-1].content[:] = disks[-1].path.read_bytes()
    tables = [subprocess.run(["blkid", "-po", "value", "-s", "PTUUID", disk.path], text=True,
                             capture_output=True, env=ENVIRONMENT).stdout.strip()
              for disk in disks[-2:]]
    ids = ["wd_12_34", *(disk.serial for disk in disks[1:-2]), tables[0], tables[1].upper()]
    settings = [word for each in ids for word in ("--set", f"drive=disk:id={each} writable")]
    with remote_machine(lambda qemu: Session(remote_program(), *settings, "--set", "verbose=yes",
                                             qemu=plugged(disks) + qemu)) as pc:
        for number, disk in enumerate(disks):
            pc.fill(BUFFER, SECTOR, number)
            assert not pc.transfer(WRITE, 0x80 + number, 100).ah
            disk.note_write(100, number)
        pc.session.wait_for("keeping boot services")
    assert not any(disk.wrong_sectors() for disk in disks)
    assert "  QEMU HARDDISK, SATA, 2 MiB, disk:id=WD_12_34, disk:id=d15c0008\n" in pc.session.output
    assert "  QEMU NVMe Ctrl, NVMe, 2 MiB, disk:id=serial-nvme," in pc.session.output
    assert f"  no model name, PCI, 2 MiB, disk:id={GUID}\n" in pc.session.output
    assert "Esc cancels" not in pc.session.output


@pytest.mark.parametrize("wanted, cause", [("twin", "2 disks have that id"),
                                           ("twi", "no disk has that id")])
def test_an_id_must_fit_just_one_disk(tmp_path, wanted, cause):
    disks = [Disk(tmp_path, bus, "twin") for bus in ("ahci", "nvme")]
    result = run(None, "--set", f"drive=disk:id={wanted} writable", qemu=plugged(disks))
    assert result.code and f"error: disk:id={wanted}: {cause}" in result.output
    assert "disk:2 is QEMU NVMe Ctrl, NVMe, 2 MiB, disk:id=twin, disk:id=d15c0009" in result.output


@pytest.mark.parametrize("name, listed", [("disk:1", [1]), ("disk:all", [0, 1, 2])])
def test_esc_cancels_before_a_disk_that_is_named_by_its_place_is_writable(tmp_path, name, listed):
    disks = [Disk(tmp_path, bus) for bus in ("ahci", "nvme")]
    with Session(None, "--set", f"drive={name} writable", qemu=plugged(disks)) as machine:
        machine.wait_for("writes to disk:1: QEMU HARDDISK, SATA, 2 MiB, disk:id=serial-ahci")
        machine.wait_for("going on in 5 s; Esc cancels")
        machine.press("a", "esc")
        machine.wait_for("error: cancelled, and no disk was written")
    assert [*map(int, re.findall(r"writes to disk:(\d)", machine.output))] == listed


def test_the_countdown_takes_five_seconds_and_only_for_writing(tmp_path):
    disks = [Disk(tmp_path, bus) for bus in ("ahci", "nvme")]
    started = time.monotonic()
    result = run(None, "--set", "drive=disk:1", "--set", "drive=disk:2 writable",
                 qemu=plugged(disks))
    assert result.code == 0 and time.monotonic() - started > 5
    assert re.findall(r"writes to disk:(\d)", result.output) == ["2"]
    assert re.findall(r"going on in (\d) s", result.output) == [*"54321"]
