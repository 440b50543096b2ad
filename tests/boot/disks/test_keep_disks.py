"""Saved files and real disks, through the firmware's drivers."""

import os
import random
import re
import shutil
import struct
import time
from pathlib import Path

import pytest

from harness import BOCHS, Session, build_guest, make_stick, run
from harness.disks import DISK_SECTORS, SECTOR, program_image, sector_text
from harness.media import overwrite, tool
from harness.remote import BUFFER, READ, WRITE, remote_image, remote_machine
from harness.staging import read_from_stick


def read(pc, sector):
    assert not pc.transfer(READ, 0x80, sector).carry
    return pc.read(BUFFER, 16)


def write(pc, sector, text):
    pc.write(BUFFER, text.ljust(16))
    return pc.transfer(WRITE, 0x80, sector)


def extra_disk(path, *properties):
    return ["-drive", f"if=none,id=extra,format=raw,file={path}",
            "-device", ",".join(["virtio-blk-pci,drive=extra,addr=9", *properties])]


@pytest.mark.parametrize("seed", range(3))
def test_every_acknowledged_write_survives_a_power_cut(tmp_path, seed):
    image = program_image(tmp_path / "disk.img", build_guest("bios/writer.c"), DISK_SECTORS)
    stick = make_stick(tmp_path / "stick.img", image, "--set", "writable=yes")
    chance = random.Random(seed)
    with Session.on_ovmf(stick) as machine:
        machine.wait_for("keeping boot services: writable = yes")
        machine.wait_for(f"wrote {chance.randrange(5, 40)} ")
        time.sleep(chance.uniform(0, 0.05))
        machine.process.kill()

    saved = read_from_stick(stick, "disk.img")
    assert len(saved) == image.stat().st_size
    for count, sector in re.findall(r"wrote (\d+) at (\d+)\n", machine.output):
        assert saved[int(sector) * SECTOR:][:3 * SECTOR] == struct.pack("<I", int(count)) * 384
    (tmp_path / "volume").write_bytes(stick.read_bytes()[1 << 20:])
    tool("fsck.fat", "-n", tmp_path / "volume")


@pytest.mark.quick
def test_a_write_that_cannot_be_saved_is_an_error(tmp_path):
    image = remote_image(tmp_path / "disk.img", DISK_SECTORS)
    stick = make_stick(tmp_path / "stick.img", image, "--set", "writable=yes")
    with remote_machine(lambda qemu: Session.on_ovmf(stick, "virtio", qemu)) as pc:
        assert not write(pc, 300, b"saved").carry
        with pc.in_mode("v86"):
            assert write(pc, 301, b"lost").ah == 0x03
            assert read(pc, 300).strip() == b"saved"
        pc.session.wait_for("this disk cannot be written in virtual-8086 mode without VCPI")
        pc.session.monitor("drive_del stick")
        assert write(pc, 302, b"lost").carry
        for sector in (301, 302):
            assert read(pc, sector) == sector_text(sector)[:16]
    assert read_from_stick(stick, "disk.img")[300 * SECTOR:].startswith(b"saved")


def test_a_vhd_shows_only_its_own_sectors_even_to_a_bios_that_was_overwritten(tmp_path):
    sectors, cylinder = 20480, 255 * 63
    image = remote_image(tmp_path / "disk.vhd", sectors)
    overwrite(image, 446, bytes([0x80, 32, 33, 0, 6, 70, 5, 1]) + struct.pack("<II", 2048, 18432))
    footer = b"conectix".ljust(48, b"\0") + struct.pack(">Q", sectors * SECTOR).ljust(464, b"\0")
    overwrite(image, sectors * SECTOR, footer)
    options = ("--set", "writable=yes", "--set", "rom=no")
    with remote_machine(lambda qemu: Session(image, *options, qemu=qemu)) as pc:
        geometry, size = pc.call(0x13, ah=8, dl=0x80), pc.call(0x13, ah=0x15, dl=0x80)
        assert (geometry.cx, geometry.dh, size.cx, size.dx) == (63, 254, 0, cylinder)
        for cx, dh, sector in ((63, 254, cylinder - 1), (0x105, 70, sectors - 1)):
            assert not pc.call(0x13, ax=0x0201, cx=cx, dh=dh, dl=0x80).carry
            assert pc.read(BUFFER, SECTOR) == sector_text(sector)
        assert not write(pc, sectors - 1, b"the last").carry
        assert write(pc, sectors, b"too far").ah == 0x01

        # The BIOS's record of the drive, as in include/contract/drive.h.
        drive = re.search(re.escape(struct.pack("<Q", sectors)) + b"...."
                          + re.escape(struct.pack("<4H", SECTOR, 1, 255, 63)),
                          pc.session.memory(0, 0xa0000), re.DOTALL).start()
        pc.write(drive, struct.pack("<Q", 1 << 60))
        wraps_to_the_first = (1 << 64) // SECTOR
        for sector in (sectors, wraps_to_the_first):
            assert write(pc, sector, b"too far").ah == 0x04
        pc.write(drive + 12, struct.pack("<H", 1))
        assert pc.transfer(WRITE, 0x80, 0, 4096).ah == 0x01, "2 MiB of memory, not 4096 bytes"
    assert image.read_bytes()[(sectors - 1) * SECTOR:][:8] == b"the last"
    assert image.read_bytes()[sectors * SECTOR:] == footer


@pytest.mark.parametrize("options, qemu", [(BOCHS, ()), ((), ("-device", "usb-kbd,bus=xhci.0"))],
                         ids=["Bochs", "with ticks that ask for USB keys"])
def test_a_monitor_with_vcpi_lets_writes_through(tmp_path, options, qemu):
    image = program_image(tmp_path / "floppy.img", build_guest("bios/vcpi_host.S"))
    assert run(image, "--set", "writable=yes", *options, qemu=qemu).code == 0
    assert image.read_bytes()[16 * 36 * SECTOR:].startswith(b"written under VCPI")


def test_disk_self_boots_the_sticks_own_mbr_and_leaves_it_as_it_was(tmp_path):
    stick = make_stick(tmp_path / "stick.img", "--set", "payload=disk:self")
    boot_code = remote_image(tmp_path / "remote.img").read_bytes()
    overwrite(stick, 0, boot_code[:440])
    overwrite(stick, SECTOR, boot_code[SECTOR:128 * SECTOR])
    before = stick.read_bytes()
    with remote_machine(lambda qemu: Session.on_ovmf(stick, qemu=qemu)) as pc:
        pc.session.wait_for("disk:self: USB disk, 4 MiB; writes go to RAM and will be lost")
        assert pc.call(0x12).ax == 639
        assert read(pc, 2048) == before[1 << 20:][:16]
        assert not write(pc, 2048, b"in RAM only").carry
        assert read(pc, 2048).strip() == b"in RAM only"
        with pc.in_mode("v86"):
            assert pc.transfer(READ, 0x80, 2048).ah == 0x80
        pc.session.wait_for("this disk cannot be read in virtual-8086 mode without VCPI")
    assert stick.read_bytes() == before


def test_a_numbered_disk_past_2_tib_is_read_and_written_in_place(tmp_path):
    disk = remote_image(tmp_path / "huge.img")
    last = (1 << 32) + 99
    overwrite(disk, last * SECTOR, b"the very last".ljust(SECTOR))
    options = ["--set", "payload=disk:1", "--set", "writable=yes", "--set", "verbose=yes"]
    with remote_machine(lambda qemu: Session(None, *options, qemu=qemu + extra_disk(disk))) as pc:
        pc.session.wait_for(re.compile(r"disk:1 is \w+, 2097152 MiB, 512-byte sectors\n"))
        assert read(pc, last).strip() == b"the very last"
        assert not write(pc, last - 1, b"next to it").carry
        pc.write(BUFFER, bytes([26, 0]))
        assert not pc.call(0x13, ah=0x48, dl=0x80).carry
        assert pc.number(BUFFER + 2, 2) == 0, "cylinders and heads cannot describe it"
        assert pc.transfer(READ, 0x80, last, 2).ah == 0x04
    with disk.open("rb") as file:
        file.seek((last - 1) * SECTOR)
        assert file.read(10) == b"next to it"


def test_an_image_too_big_for_ram_is_read_from_its_file(tmp_path):
    image = remote_image(tmp_path / "big.img")
    overwrite(image, (100 << 20) - SECTOR, b"the very last".ljust(SECTOR))
    with remote_machine(lambda qemu: Session(image, qemu=[*qemu, "-m", "96"])) as pc:
        pc.session.wait_for("keeping boot services: the image does not fit in RAM")
        assert read(pc, (100 << 11) - 1).strip() == b"the very last"
        assert not write(pc, 5000, b"in RAM only").carry
        assert read(pc, 5000).strip() == b"in RAM only"


def test_disks_that_cannot_boot_are_refused_by_name(tmp_path):
    disk = Path(shutil.copy(build_guest("second_stage.S", boot_sector=True), tmp_path))
    os.truncate(disk, 1 << 20)
    large = ["logical_block_size=4096", "physical_block_size=4096"]
    for properties, cause in ((large, "it has 4096-byte sectors"),
                              ([], "its first sector has no boot code")):
        with Session(None, "--set", "payload=disk:1", qemu=extra_disk(disk, *properties)) as pc:
            pc.wait_for(f"downshift: error: disk:1: {cause}")
        overwrite(disk, 0, bytes(440))


def test_a_stick_whose_mbr_boots_nothing_does_not_start_the_loader_again():
    with Session(None, "--set", "payload=disk:self", "--set", "on_exit=reboot") as machine:
        machine.wait_for("the boot code found nothing to start (int 18h)")
        machine.wait_for("downshift: exit 125")
        machine.wait_until(lambda: "HLT=1" in machine.monitor("info registers"), "the wait")
        assert "SHUTDOWN" not in [event["event"] for event in machine.qmp.events]
        machine.type("x")
        assert machine.wait_for_event("SHUTDOWN")["reason"] == "guest-reset"
