"""The drives that the `drive` key adds."""

import gzip
import os
import shutil
import struct
import time
import zipfile

import pytest

from downshift_cli import checker
from harness import Session, downshift, make_stick
from harness.disks import SECTOR
from harness.media import copy_in, tool
from harness.remote import BUFFER, BUFFER_SEGMENT, remote_image, remote_machine, remote_program

READ, WRITE = 0x42, 0x43
PACKET = 0x8000
WRITE_PROTECTED, NOT_READY = 0x03, 0x80
ATA_READ, ATA_WRITE, ATA_ERR, ATA_DRQ, ATA_NIEN = 0x20, 0x30, 0x01, 0x08, 0x02
PORTS = {"first": "1", "second": "2"}


def drives(*lines):
    return [word for line in lines for word in ("--set", f"drive={line}")]


def labelled(path, size):
    """Blank, but for its name in front."""
    path.write_bytes(path.name.encode())
    os.truncate(path, size)
    return path


def transfer(pc, function, drive, sector):
    if drive < 0x80:
        return pc.call(0x13, ah=function - 0x40, al=1, cx=sector + 1, dl=drive)
    pc.write(BUFFER + PACKET, struct.pack("<HHHHQ", 16, 1, 0, BUFFER_SEGMENT, sector))
    return pc.call(0x13, ah=function, dl=drive, si=PACKET)


def read(pc, drive, sector=0):
    assert not transfer(pc, READ, drive, sector).carry
    return pc.read(BUFFER, 16).rstrip(b"\0")


def write(pc, drive, sector, text):
    pc.write(BUFFER, text.ljust(SECTOR, b"\0"))
    return transfer(pc, WRITE, drive, sector).ah


def table(pc, vector, size):
    offset, segment = struct.unpack("<HH", pc.read(vector * 4, 4))
    return pc.read(segment * 16 + offset, size)


def virtio(path, slot, *properties):
    return ["-drive", f"if=none,id=at{slot},format=raw,file={path}", "-device",
            ",".join([f"virtio-blk-pci,drive=at{slot},addr={slot}", *properties])]


def test_ten_drives_are_numbered_and_only_the_writable_ones_change(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sizes = {"b.img": 720 << 10, "c.img": 3 << 20, "d.img": 5 << 20, "e.iso": 1 << 20,
             "f.iso": 1 << 20, "g.img": 1440 << 10, "h.hdd": 1440 << 10, "real1": 1 << 20,
             "real2": 2 << 20, "large": 1 << 20}
    before = {name: labelled(tmp_path / name, size).read_bytes() for name, size in sizes.items()}
    (tmp_path / "h.hdd.gz").write_bytes(gzip.compress(before["h.hdd"]))
    with zipfile.ZipFile("f.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("README", "about it")
        archive.write("f.iso")
    options = drives("c.img", "b.img writable", "e.iso", "d.img writable", "f.zip", "g.img",
                     "h.hdd.gz", "disk:all", "disk:2 writable")
    disks = (virtio(tmp_path / "real1", 9) + virtio(tmp_path / "real2", 10)
             + virtio(tmp_path / "large", 11, "logical_block_size=4096",
                      "physical_block_size=4096"))
    image = remote_image(tmp_path / "a.img")
    with remote_machine(lambda qemu: Session(image, *options, qemu=qemu + disks)) as pc:
        pc.session.wait_for("disk:all: disk:0, USB disk")
        pc.session.wait_for("leaving out disk:3: it has 4096-byte sectors")
        numbers = {0x01: "b.img", 0x02: "g.img", 0x80: "c.img", 0x81: "d.img", 0x82: "h.hdd",
                   0x84: "real1", 0x85: "real2", 0xe0: "e.iso", 0xe1: "f.iso"}
        assert {number: read(pc, number).decode() for number in numbers} == numbers
        assert read(pc, 0x83, 2048)[0] == 0xeb, "the stick's own FAT volume"
        assert all(transfer(pc, READ, number, 0).carry for number in (0x03, 0x86, 0xe2))

        assert pc.call(0x11).ax & 0xc1 == 0x81 and pc.number(0x475, 1) == 6
        floppy, disk = pc.call(0x13, ah=8, dl=1), pc.call(0x13, ah=8, dl=0x81)
        assert (floppy.dl, floppy.bl, floppy.cx, disk.dl, disk.cx) == (3, 3, 0x4f09, 6, 0x93f)
        assert pc.number(floppy.es * 16 + floppy.di + 4, 1) == 9 and table(pc, 0x1e, 5)[4] == 18
        assert [table(pc, vector, 3) for vector in (0x41, 0x46)] == [b"\6\0\20", b"\12\0\20"]

        for number in (*numbers, 0x83):
            is_writable = number in (0x01, 0x81, 0x85)
            assert write(pc, number, 1, b"new") == (0 if is_writable else WRITE_PROTECTED)
            assert read(pc, number, 1) == (b"new" if is_writable else b"")
    for name, old in before.items():
        new = old[:SECTOR] + b"new" + old[SECTOR + 3:]
        assert (tmp_path / name).read_bytes() == (new if name in "b.img d.img real2" else old)


def ata_status_after(pc, device, command):
    """For sector 0, on the primary channel. A write takes its data from the buffer."""
    for port, value in enumerate((1, 0, 0, 0, 0xe0 | device << 4, command), 0x1f2):
        pc.outb(port, value)
    if pc.inb(0x1f7) & ATA_DRQ:
        pc.execute("cld; rep " + ("outsw" if command == ATA_WRITE else "insw"), cx=256, dx=0x1f0)
    return pc.inb(0x1f7) & ATA_ERR


def test_drives_beside_an_emulated_floppy_and_behind_the_assists_controller(tmp_path):
    (tmp_path / "tree").mkdir()
    remote_image(tmp_path / "tree/a.img")
    cd = tmp_path / "cd.iso"
    tool("xorriso", "-as", "mkisofs", "-quiet", "-o", cd, "-b", "a.img", tmp_path / "tree")
    floppy, other_cd, fixed, changing = (
        labelled(tmp_path / name, 720 << 10) for name in ("b.img", "e.iso", "c.hdd", "d.hdd"))
    options = drives(floppy, other_cd, fixed, f"{changing} writable") + ["--set", "assist=yes"]
    with remote_machine(lambda qemu: Session(cd, *options, qemu=qemu)) as pc:
        assert (read(pc, 0x01), read(pc, 0xe1)) == (b"b.img", b"e.iso")
        assert [pc.call(0x13, ax=0x4b01, dl=drive).carry for drive in (0, 0xe0, 1, 0xe1)] == [
            False, False, True, True]
        assert not pc.call(0x13, ax=0x4b00, dl=0).carry
        assert read(pc, 0x00) == b"b.img" and pc.call(0x11).ax & 0xc1 == 0x01

        pc.outb(0x3f6, ATA_NIEN)
        for device, image in enumerate((fixed, changing)):
            assert not ata_status_after(pc, device, ATA_READ)
            assert pc.read(BUFFER, 5) == image.name.encode()
            pc.write(BUFFER, b"wrote")
            assert ata_status_after(pc, device, ATA_WRITE) == (image == fixed)
        assert (read(pc, 0x80), read(pc, 0x81)) == (b"c.hdd", b"wrote")
    assert changing.read_bytes().startswith(b"wrote")


@pytest.mark.parametrize("lines, cause", [
    (("long disk name.img writable", "/efi/BOOT/LONGDI~1.IMG"), "it is writable, and also in use"),
    (("long disk name.img writable", "disk:0 writable"), "it is writable, and so is disk:0"),
])
def test_the_loader_sees_through_a_second_name(tmp_path, lines, cause):
    image = labelled(tmp_path / "long disk name.img", 1 << 20)
    stick = make_stick(tmp_path / "stick.img", "--add", image)
    copy_in(f"{stick}@@1M", {"new.ini": "".join(f"drive = {line}\n" for line in lines)})
    tool("mmove", "-o", "-i", f"{stick}@@1M", "::new.ini", "::EFI/BOOT/downshift.ini")
    with Session.on_ovmf(stick) as machine:
        machine.wait_for(f"downshift: error: long disk name.img: {cause}")


@pytest.mark.parametrize("words", [
    drives("a.img writable", "disk:self writable"),
    drives("a.img writable", "disk:all writable"),
    drives("a.img writable", "./A.IMG"),
    drives("disk:1", "disk:1 writable"),
    drives("disk:id=a1", "disk:id=b2 writable", "disk:id=A1 writable"),
    ["--set", "payload=disk:self", *drives("disk:self writable")],
])
def test_the_host_refuses_two_ways_to_write(tmp_path, words):
    labelled(tmp_path / "a.img", 1 << 20)
    result = downshift("image", *words, "-o", "stick.img", cwd=tmp_path)
    assert result.code and ": it is writable, and " in result.errors


def test_two_spellings_are_one_file_on_the_stick(tmp_path):
    labelled(tmp_path / "d\xe4ta.img", 1 << 20)
    (tmp_path / "s.ini").write_bytes(
        "[a]\ndrive = da\u0308ta.img\n[b]\ndrive = D\xe4ta.IMG writable\n".encode())
    findings = checker.check("stick", "--config", tmp_path / "s.ini", "--search", tmp_path)
    assert [*findings.files] == [*findings.writable] == ["EFI/BOOT/d\xe4ta.img"]


def swap(pc, old, new, settle):
    """Puts another disk into the same port. `settle` gives the firmware the time to notice."""
    machine = pc.session
    machine.qmp.execute("device_del", {"id": old})
    machine.wait_for_event("DEVICE_DELETED")
    settle()
    machine.monitor(f"drive_add 0 if=none,id=new_{old},format=raw,file={new}")
    machine.qmp.execute("device_add", {"driver": "usb-storage", "bus": "xhci.0",
                                       "port": PORTS[old], "drive": f"new_{old}"})
    settle()


@pytest.mark.parametrize("firmware_notices", (True, False))
def test_a_disk_in_the_place_of_an_unplugged_one_gets_no_writes(tmp_path, firmware_notices):
    """The new ones are exact copies, and the firmware runs only when it is called."""
    disk, steady = labelled(tmp_path / "disk", 1 << 20), labelled(tmp_path / "steady", 1 << 20)
    stick = make_stick(tmp_path / "stick.img", remote_program(),
                       *drives(f"{labelled(tmp_path / 'file.img', 1 << 20)} writable",
                               "disk:2 writable", "disk:0 writable"))
    usb = ["-device", "qemu-xhci,id=xhci,addr=9"]
    for name, path in (("first", stick), ("second", disk)):
        usb += ["-drive", f"if=none,id={name}_disk,format=raw,file={path}", "-device",
                f"usb-storage,id={name},bus=xhci.0,port={PORTS[name]},drive={name}_disk"
                + (",bootindex=1" if path == stick else "")]

    def settle():
        deadline = time.monotonic() + (2 if firmware_notices else 0.2)
        while time.monotonic() < deadline:
            if firmware_notices:
                assert read(pc, 0x82) == b"steady"

    with remote_machine(lambda qemu: Session.on_ovmf(steady, "virtio", qemu + usb)) as pc:
        assert [write(pc, drive, 0, b"saved") for drive in (0x80, 0x81)] == [0, 0]
        time.sleep(0.2)
        assert [write(pc, drive, 1, b"saved") for drive in (0x80, 0x81)] == [0, 0]
        for drive, name, old in ((0x81, "second", disk), (0x80, "first", stick)):
            new = tmp_path / name
            shutil.copy(old, new)
            swap(pc, name, new, settle)
            assert [write(pc, drive, 2, b"lost") for _ in range(3)] == [NOT_READY] * 3
            assert new.read_bytes() == old.read_bytes()
        assert transfer(pc, READ, 0x81, 0).ah == NOT_READY
        assert read(pc, 0x80, 1) == b"saved" and write(pc, 0x82, 1, b"still") == 0
