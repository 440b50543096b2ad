"""A firmware that stays lets go of all that it is not kept for: cards, timers, DMA protection."""

import re

import pytest

from conformance.keyboard import keys_from
from harness import Session, run
from harness.buses import Disk, OwnDriver
from harness.drivers.pci import COMMAND, Function
from harness.remote import BUFFER, READ, WRITE, remote_machine, remote_program
from harness.staging import CUE, staged_stick

KEEP = ("--set", "firmware=keep")
WANTS_TIMING = 0x54
HPET_CONFIGURATION, HPET_COMPARATOR = 0xfed00010, 0xfed00108
VTD_STATUS, VTD_TRANSLATING = 0xfed9001c, 0x80000000


def pause(pc, milliseconds):
    pc.call(0x15, ah=0x86, cx=milliseconds * 1000 >> 16)


def test_a_network_card_that_the_firmware_had_started_is_stopped_and_left_alone():
    card = ["-netdev", "hubport,id=n,hubid=0", "-device", "pcnet,netdev=n,addr=8,bootindex=1"]
    rdp, rap, csr0_stopped = 0x10, 0x12, 0x0004
    with remote_machine(lambda qemu: Session(remote_program(), *KEEP, "--set", "verbose=yes",
                                             qemu=card + qemu)) as pc:
        function = Function(pc, 8)
        assert function.config(COMMAND) & 0x3 == 0x3, "it decodes"
        ports = function.bar(0)
        pc.write_port(ports + rap, 0, 2)
        assert pc.read_port(ports + rdp, 2) == csr0_stopped
        pc.write_port(ports + rap, 88, 2)
        pause(pc, 600)
        assert pc.read_port(ports + rap, 2) == 88
        pc.session.wait_for("device 00:02.0 1b36:000d, class 0c0330: the firmware's\n")
        pc.session.wait_for("device 00:08.0 1022:2000, class 020000: the payload's\n")


def test_a_disk_that_is_not_named_is_the_payloads_and_costs_the_firmware_nothing(tmp_path):
    named, *others = disks = [Disk(tmp_path, bus) for bus in ("virtio", "ahci", "nvme", "scsi")]
    devices = sum((disk.qemu() for disk in disks), [])
    with remote_machine(lambda qemu: Session(remote_program(), *named.setting(),
                                             qemu=devices + qemu)) as pc:
        for disk in others:
            assert Function(pc, disk.bus.slot).config(COMMAND) & 0x6 == 0x6, "memory and DMA are on"
            assert OwnDriver(pc, disk).write(5, 0x55)
            disk.note_write(5, 0x55)
            assert not pc.transfer(READ, 0x80, 5).ah
    assert not any(disk.wrong_sectors() for disk in disks)


@pytest.mark.parametrize("stage", ["timer-on-hpet", "quick-timer"])
def test_the_firmware_keeps_its_pace_and_its_timer_chip_is_the_payloads(tmp_path, stage):
    stick = staged_stick(tmp_path, f"{stage} pace-watch", remote_program(), *KEEP)
    with remote_machine(lambda qemu: Session(stick, qemu=["-icount", "shift=5,sleep=off",
                                                          *qemu])) as pc:
        with pc.in_mode("protected"):
            pc.write_register(HPET_CONFIGURATION, 0)
            pc.write_register(HPET_COMPARATOR, 0x12345678)
        pc.outb(CUE, WANTS_TIMING)
        took = pc.session.wait_for(re.compile(r"its 2000 ms took (\d+) ms\n"))[1]
        with pc.in_mode("protected"):
            assert pc.read_register(HPET_CONFIGURATION) == 0
            assert pc.read_register(HPET_COMPARATOR) == 0x12345678
    # In the guest's time. It starts and ends at one of the BIOS's ticks, which are 55 ms apart.
    assert int(took) == pytest.approx(2000, abs=120)


def test_dma_protection_ends_and_the_firmwares_drivers_go_on(tmp_path):
    theirs, own = disks = [Disk(tmp_path, bus) for bus in ("nvme", "ahci")]
    stick = staged_stick(tmp_path, "dma-protection", remote_program(), *theirs.setting())
    devices = sum((disk.qemu() for disk in disks), ["-device", "intel-iommu"])
    with remote_machine(lambda qemu: Session(stick, qemu=devices + qemu)) as pc:
        pc.session.wait_for("stager: IOMMU status C0000000")
        assert OwnDriver(pc, own).write(5, 0x55)
        own.note_write(5, 0x55)
        pc.fill(BUFFER, 512, 0x66)
        assert not pc.transfer(WRITE, 0x80, 6).ah
        theirs.note_write(6, 0x66)
    assert not any(disk.wrong_sectors() for disk in disks) and "FAIL" not in pc.session.output


def test_dma_protection_stays_with_a_line_if_the_firmware_translates_addresses(tmp_path):
    stick = staged_stick(tmp_path, "dma-protection odd-dma-addresses", remote_program(), *KEEP)
    with remote_machine(lambda qemu: Session(stick, qemu=["-device", "intel-iommu", *qemu])) as pc:
        pc.session.wait_for("the IOMMU stays on, as the firmware's own DMA needs it")
        with pc.in_mode("protected"):
            assert pc.read_register(VTD_STATUS) & VTD_TRANSLATING


@pytest.mark.parametrize("firmware", ["keep", "exit"])
def test_amds_iommu_stops_its_command_buffer_and_its_logs_before_itself(tmp_path, firmware):
    stick = staged_stick(tmp_path, "amd-iommu", "--set", f"firmware={firmware}")
    log = tmp_path / "trace"
    assert not run(stick, qemu=["-device", "amd-iommu", "-D", log,
                                "-trace", "amdvi_control_status"]).code
    written = re.findall(r"amdvi_control_status .*0x(\w+)", log.read_text())
    assert written == ["1005", "5", "1", "0"]


@pytest.mark.parametrize("assist", ["no", "yes"])
def test_a_usb_keyboard_that_is_plugged_in_beside_a_ps2_one_works(assist):
    late = ["-cpu", "max", "-device", "secondary-vga,id=late"]
    with remote_machine(lambda qemu: Session(remote_program(), *KEEP, "--set", f"assist={assist}",
                                             qemu=late + qemu)) as pc:
        pc.session.qmp.execute("device_add", {"driver": "usb-kbd", "id": "plugged",
                                              "bus": "xhci.0", "display": "late"})
        pc.session.wait_until(
            lambda: not re.search(r"Device 0\.0,.*plugged", pc.session.monitor("info usb")))
        pause(pc, 300)
        assert keys_from(pc, "a", display="late") == "1E61"
        assert keys_from(pc, "b") == "3062"


@pytest.mark.parametrize("stage", ["fast-boot", "idle-keyboards", "keyboards-on-demand"])
def test_fast_boot_hides_no_usb_keyboard_beside_an_8042(tmp_path, stage):
    machine = ["-vga", "none", "-device", "VGA,id=usb", "-device", "qemu-xhci,id=other",
               "-device", "usb-kbd,bus=other.0,display=usb"]
    stick = staged_stick(tmp_path, stage, remote_program())
    with remote_machine(lambda qemu: Session(stick, qemu=machine + qemu)) as pc:
        pc.session.wait_for(re.compile("stager: a .* is stopped"))
        pc.session.wait_for("keeping boot services: a keyboard is not PS/2")
        pause(pc, 300)
        assert keys_from(pc, "a", display="usb") == "1E61"
