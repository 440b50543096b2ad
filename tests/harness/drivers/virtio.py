"""virtio's block device by both interfaces, and its SCSI host."""

from ..disks import SECTOR
from .pci import TEST_UNIT_READY, Driver, scsi_write

FOUND, FEATURES_OK, DRIVER_OK = 0x03, 0x08, 0x04
NEXT, DEVICE_WRITES = 1, 2
BLOCK_OUT = 1


class Virtio(Driver):
    BAR = 4
    QUEUE = 0
    QEMU_NOTIFY = 0x3000

    def start(self):
        for status in (0, FOUND):
            self.set(0x14, status, 1)
        self.set(0x08, 1)
        self.set(0x0c, 1)  # VIRTIO_F_VERSION_1
        self.set(0x14, FOUND | FEATURES_OK, 1)
        self.set(0x16, self.QUEUE, 2)
        self.lay_out(self.get(0x18, 2))
        for offset, address in ((0x20, self.memory), (0x28, self.available), (0x30, self.used)):
            self.set(offset, address)
            self.set(offset + 4, 0)
        self.set(0x1c, 1, 2)
        self.set(0x14, FOUND | FEATURES_OK | DRIVER_OK, 1)

    def lay_out(self, size):
        """The ring of available entries stays zero: every request starts at descriptor 0."""
        self.sent = 0
        self.available = self.memory + 16 * size
        self.used = (self.available + 6 + 2 * size + 0xfff) & ~0xfff
        self.request, self.answer = self.data - 0x200, self.data - 0x100
        self.put(self.available, "H", 1)  # no interrupts

    def notify(self):
        self.set(self.QEMU_NOTIFY + 4 * self.QUEUE, self.QUEUE, 2)

    def send(self, *pieces):
        for index, (address, size) in enumerate(pieces):
            flags = DEVICE_WRITES if address == self.answer else NEXT
            self.put(self.memory + 16 * index, "QIHH", address, size, flags, index + 1)
        self.sent += 1
        self.put(self.available + 2, "H", self.sent)
        self.notify()
        self.wait(lambda: self.pc.number(self.used + 2, 2) == self.sent)

    def write_buffer(self, sector):
        self.put(self.request, "IIQ", BLOCK_OUT, 0, sector)
        self.send((self.request, 16), (self.data, SECTOR), (self.answer, 1))
        return not self.pc.number(self.answer, 1)


class LegacyVirtio(Virtio):
    BAR = 0

    def start(self):
        self.pc.outb(self.base + 0x12, 0, FOUND)
        self.lay_out(self.pc.read_port(self.base + 0x0c, 2))
        self.pc.write_port(self.base + 0x08, self.memory >> 12)
        self.pc.outb(self.base + 0x12, FOUND | DRIVER_OK)

    def notify(self):
        self.pc.write_port(self.base + 0x10, 0, 2)


class VirtioScsi(Virtio):
    QUEUE = 2

    def start(self):
        super().start()
        self._command(TEST_UNIT_READY)  # which takes the news of the reset

    def _command(self, command, *data):
        self.put(self.request, "B18x32s", 1, command)
        self.send((self.request, 51), *data, (self.answer, 108))
        return not self.pc.number(self.answer + 10, 2)

    def write_buffer(self, sector):
        return self._command(scsi_write(sector), (self.data, SECTOR))
