"""What reaches a real disk after a write, and what happens when it does not answer."""

import re

import pytest

from conformance.keyboard import keys_from
from harness import Session, make_stick
from harness.buses import Disk, OwnDriver
from harness.disks import DISK_SECTORS, SECTOR
from harness.input import BOTH_KEYBOARDS
from harness.remote import BUFFER, READ, WRITE, remote_image, remote_machine, remote_program
from harness.staging import CUE, staged_stick

NOT_READY = 0x80
WANTS_SILENCE = 0x53
# QEMU's trace events, and the flush commands in them.
SCSI = ("scsi_req_parsed", r"scsi_req_parsed .* command 53 ")
ATA = ("ide_*exec_cmd", r"exec_cmd .* cmd 0xea")
FLUSHES = {"usb3": SCSI, "ehci": SCSI, "scsi": SCSI, "ahci": ATA, "ide": ATA,
           "nvme": ("pci_nvme_io_cmd", "NVME_NVM_CMD_FLUSH")}


def tracing(log):
    return ["-D", log, *(word for event in {event for event, _ in FLUSHES.values()}
                         for word in ("-trace", event))]


def flushes_of_a_write(pc, log, drive, bus):
    before = len(log.read_text())
    assert not pc.transfer(READ, drive, 200).ah and not pc.transfer(WRITE, drive, 200).ah
    return len(re.findall(FLUSHES[bus][1], log.read_text()[before:]))


def test_a_write_to_a_disk_or_a_file_ends_with_the_disks_own_flush_command(tmp_path):
    disks, log = [Disk(tmp_path, bus) for bus in FLUSHES], tmp_path / "trace"
    image = remote_image(tmp_path / "a.img", DISK_SECTORS)
    settings = ["--set", "writable=yes", *sum((disk.setting() for disk in disks), [])]
    devices = sum((disk.qemu() for disk in disks), tracing(log))
    with remote_machine(lambda qemu: Session(image, *settings, qemu=devices + qemu)) as pc:
        for number, bus in enumerate(["usb3", *FLUSHES]):
            assert flushes_of_a_write(pc, log, 0x80 + number, bus) == 1, bus
        pc.session.wait_for("keeping boot services")
    assert "no flush command" not in pc.session.output


def failing(folder, disk, rule):
    """With a rule for QEMU's blkdebug."""
    rules = folder / f"{disk.kind}.rules"
    rules.write_text(f'[inject-error]\nerrno = "5"\n{rule}')
    return [word.replace("file=", f"werror=report,file=blkdebug:{rules}:") for word in disk.qemu()]


def test_a_flush_that_fails_is_an_error_and_a_disk_without_one_is_named(tmp_path):
    disks = [Disk(tmp_path, bus) for bus in ("ehci", "scsi", "ahci", "usb3")]
    always = 'event = "flush_to_os"\niotype = "flush"\n'
    once_written = always + 'state = "2"\n[set-state]\nevent = "write_aio"\nnew_state = "2"\n'
    settings = sum((disk.setting() for disk in disks), [])
    devices = sum((failing(tmp_path, disk, once_written) for disk in disks[:3]), disks[3].qemu())
    stick = staged_stick(tmp_path, "no-flush-command", remote_program(), *settings)
    with remote_machine(lambda qemu: Session(stick, qemu=devices + qemu)) as pc:
        assert [pc.transfer(WRITE, 0x80 + number, 9).carry for number in range(4)] == [1, 1, 1, 0]
        assert not any(pc.transfer(READ, 0x80 + number, 9).ah for number in range(4))
        pc.session.wait_for("disk:id=d15c000e: the disk takes no flush command")
    assert pc.session.output.count("no flush command") == 1


@pytest.mark.parametrize("assist", ["no", "yes"])
def test_a_stalled_disk_is_given_up_and_its_late_write_does_no_harm(tmp_path, assist):
    """virtio's driver never times out, and NVMe's cannot once USB has been taken over."""
    virtio, nvme, usb, ahci = disks = [Disk(tmp_path, bus)
                                       for bus in ("virtio", "nvme", "ehci", "ahci")]
    stick = staged_stick(tmp_path, "fast-clock", remote_program(), "--set", f"assist={assist}",
                         *sum((disk.setting() for disk in disks), []))
    devices = sum((disk.qemu() for disk in disks), ["-cpu", "max"])
    with remote_machine(lambda qemu: Session(stick, qemu=devices + qemu)) as pc:
        def write(disk, sector, fill):
            pc.fill(BUFFER, SECTOR, fill)
            if not (status := pc.transfer(WRITE, 0x80 + disks.index(disk), sector).ah):
                disk.note_write(sector, fill)
            return status

        def stall(disk):
            pc.session.monitor(f"block_set_io_throttle {disk.kind} 0 0 1 0 0 0")
            assert not write(disk, 1, 0x11), "the first gets through"
            assert write(disk, 2, 0x22) == NOT_READY
            pc.session.wait_for(f"downshift: {disk.bus.name} does not answer")
            assert write(disk, 3, 0x33) == NOT_READY
            assert not write(ahci, 4, 0x44)
            pc.session.monitor(f"block_set_io_throttle {disk.kind} 0 0 0 0 0 0")
            disk.note_write(2, 0x22)

        stall(virtio)
        OwnDriver(pc, usb)
        stall(nvme)
    assert not any(disk.wrong_sectors() for disk in disks)


def test_a_stick_that_stalls_does_not_cost_the_keyboard(tmp_path):
    stick = staged_stick(tmp_path, "fast-clock silent-stick", remote_program(),
                         "--set", "drive=disk:self", "--set", "verbose=yes")
    with remote_machine(lambda qemu: Session(stick, qemu=BOTH_KEYBOARDS + qemu)) as pc:
        pc.outb(CUE, WANTS_SILENCE)
        try:
            status = pc.transfer(READ, 0x80, 1).ah
        except AssertionError:
            pc.session.wait_for("exception #GP in the firmware")
            if "Debian distribution of EDK II" in pc.session.output:
                pytest.xfail("a later OVMF faults after it has reset the stick's port")
            raise
        assert status == NOT_READY
        assert keys_from(pc, "a", display="usb").startswith("1E61")


def test_an_error_that_the_firmwares_ahci_driver_hides_is_an_error(tmp_path):
    disk = Disk(tmp_path, "ahci")
    devices = failing(tmp_path, disk, 'event = "write_aio"\nsector = "9"\n')
    with remote_machine(lambda qemu: Session(remote_program(), *disk.setting(),
                                             qemu=devices + qemu)) as pc:
        assert [pc.transfer(WRITE, 0x80, sector).ah for sector in (8, 9, 10)] == [0, 0xcc, 0]


def test_an_image_is_not_written_once_its_sticks_controller_is_taken_over(tmp_path):
    disk = Disk(tmp_path, "ahci")
    image = remote_image(tmp_path / "a.img", DISK_SECTORS)
    stick = make_stick(disk.path, image, "--set", "writable=yes")
    boot = [word + ",bootindex=1" * word.startswith("ide-hd") for word in disk.qemu()]
    with remote_machine(lambda qemu: Session.on_ovmf(Disk(tmp_path, "nvme").path,
                                                     qemu=boot + qemu)) as pc:
        assert not pc.transfer(WRITE, 0x80, 200).ah
        assert OwnDriver(pc, disk).write(100, 0x41)
        disk.content = stick.read_bytes()
        assert pc.transfer(WRITE, 0x80, 200).ah == NOT_READY
        assert not pc.transfer(READ, 0x80, 200).ah, "from RAM"
        pc.session.wait_for(f"the payload has taken over {disk.bus.name}")
    assert not disk.wrong_sectors()
