"""Real disks on each kind of controller, and a payload's own driver for each."""

import struct
from dataclasses import dataclass

from .disks import SECTOR, sector_text
from .drivers import ata, nvme, sd, usb, virtio

SECTORS = 4096


@dataclass(frozen=True)
class Bus:
    slot: int
    controller: str
    disk: str | None  # None if the controller is the disk
    driver: type | None
    name: str  # in the line about a takeover


BUSES = {
    "ahci": Bus(8, "ahci", "ide-hd,bus=ahci.0", ata.Ahci, "the AHCI controller at 00:08.0"),
    "nvme": Bus(9, "nvme", None, nvme.Nvme, "the NVMe controller at 00:09.0"),
    "virtio": Bus(10, "virtio-blk-pci", None, virtio.Virtio, "the virtio controller at 00:0a.0"),
    "old-virtio": Bus(11, "virtio-blk-pci,disable-modern=on", None, virtio.LegacyVirtio,
                      "the virtio controller at 00:0b.0"),
    "scsi": Bus(12, "virtio-scsi-pci", "scsi-hd,bus=scsi.0", virtio.VirtioScsi,
                "the virtio controller at 00:0c.0"),
    "ehci": Bus(13, "usb-ehci", "usb-storage,bus=ehci.0,port=1", usb.Ehci, "USB"),
    "usb3": Bus(14, "qemu-xhci", "usb-storage,bus=usb3.0,port=1", usb.Xhci, "USB"),
    "ide": Bus(15, "piix4-ide", "ide-hd,bus=ide4.0,unit=1", None, "the IDE controller at 00:0f.0"),
    # These two need the stages of the same names.
    "sd": Bus(16, "sdhci-pci", "sd-card", sd.Sd, "the SD controller at 00:10.0"),
    "raid": Bus(17, "ahci", "ide-hd,bus=raid.0", ata.Ahci, "the PCI controller at 00:11.0"),
}


class Disk:
    """Its id is an MBR's signature. `content` is what it starts with, for a test to keep up."""

    def __init__(self, folder, bus, serial=None):
        self.kind, self.bus, self.serial = bus, BUSES[bus], serial or f"serial-{bus}"
        self.path = folder / f"{bus}.img"
        self.id = f"{0xd15c0000 + self.bus.slot:08x}"
        first = struct.pack("<440xI66xH", int(self.id, 16), 0xaa55)
        self.content = bytearray(first + b"".join(map(sector_text, range(1, SECTORS))))
        self.path.write_bytes(self.content)

    def qemu(self, drive_options=""):
        name = "ide4" if self.kind == "ide" else self.kind  # q35 has an "ide" of its own
        devices = [f"{self.bus.controller},id={name},addr={self.bus.slot:x}"]
        devices += [f"{self.bus.disk},id={self.kind}-disk"] if self.bus.disk else []
        devices[-1] += f",drive={self.kind}" + (f",serial={self.serial}" * (self.kind != "sd"))
        return ["-drive", f"if=none,id={self.kind},format=raw,file={self.path}{drive_options}",
                *(word for device in devices for word in ("-device", device))]

    def setting(self, writable=True):
        return ["--set", f"drive=disk:id={self.id}" + " writable" * writable]

    def note_write(self, sector, fill):
        self.content[sector * SECTOR:(sector + 1) * SECTOR] = bytes([fill]) * SECTOR

    def wrong_sectors(self):
        stored = self.path.read_bytes()
        assert len(stored) == len(self.content)
        return [at // SECTOR for at in range(0, len(stored), SECTOR)
                if stored[at:at + SECTOR] != self.content[at:at + SECTOR]]


class OwnDriver:
    """Takes a disk's controller over. For a remote machine in real mode."""

    def __init__(self, pc, disk):
        self.pc = pc
        if disk.bus.driver:
            with pc.in_mode("protected"):
                self.driver = disk.bus.driver(pc, disk.bus.slot)
        else:
            self.driver = ata.TaskFile(pc, 0x1f0, device=1)
            assert self.driver.identify()

    def write(self, sector, fill):
        if isinstance(self.driver, ata.TaskFile):
            return self.driver.write(sector, fill)
        with self.pc.in_mode("protected"):
            return self.driver.write(sector, fill)
