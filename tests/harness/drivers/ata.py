"""ATA disks: on AHCI's port 0, and behind a task file, which may be the assist's."""

from ..disks import SECTOR
from ..remote import BUFFER
from .pci import Driver

PX_CLB, PX_FB, PX_IS, PX_CMD, PX_TFD, PX_CI = 0x100, 0x108, 0x110, 0x118, 0x120, 0x138
STARTED = 0x11  # ST and FRE
BSY, DRQ, ERR = 0x80, 0x08, 0x01
READ_SECTORS, WRITE_SECTORS, WRITE_DMA_EXT, IDENTIFY = 0x20, 0x30, 0x35, 0xec


class Ahci(Driver):
    BAR = 5

    def start(self):
        self.set(PX_CMD, self.get(PX_CMD) & ~STARTED)
        self.set(PX_CLB, self.memory)
        self.set(PX_FB, self.memory + 0x400)
        self.set(PX_CMD, self.get(PX_CMD) | STARTED)

    def write_buffer(self, sector):
        table = self.memory + 0x800
        self.put(self.memory, "HHIQ", 0x45, 1, 0, table)
        self.put(table, "4BIIH", 0x27, 0x80, WRITE_DMA_EXT, 0, 0x40000000 | sector, 0, 1)
        self.put(table + 0x80, "QII", self.data, 0, SECTOR - 1)
        self.set(PX_IS, 0xffffffff)
        self.set(PX_CI, 1)
        self.wait(lambda: self.get(PX_IS) & 1)
        return not self.get(PX_TFD) & ERR


class TaskFile:
    """Its sectors are at BUFFER. For real mode."""

    def __init__(self, pc, port, device=0):
        self.pc, self.port, self.device = pc, port, device
        self.control = port + 0x206
        pc.outb(self.control, 0x02)  # nIEN

    def _status(self):
        Driver.wait(lambda: not self.pc.inb(self.control) & BSY)
        return self.pc.inb(self.port + 7)

    def _command(self, command, sector, move):
        self.pc.outb(self.port + 6, 0xe0 | self.device << 4)
        for register, value in enumerate((1, *sector.to_bytes(3, "little")), 2):
            self.pc.outb(self.port + register, value)
        self.pc.outb(self.port + 7, command)
        if self._status() & (DRQ | ERR) != DRQ:
            return False
        self.pc.execute(f"cld; rep {move}", dx=self.port, cx=SECTOR // 2)
        return not self._status() & ERR

    def read(self, sector):
        return self._command(READ_SECTORS, sector, "insw")

    def identify(self):
        return self._command(IDENTIFY, 0, "insw")

    def write(self, sector, fill):
        self.pc.fill(BUFFER, SECTOR, fill)
        return self._command(WRITE_SECTORS, sector, "outsw")

    def is_there_after_a_reset(self):
        self.pc.outb(self.control, 0x06, 0x02)
        self.pc.outb(self.port + 6, 0xe0 | self.device << 4)
        return bool(self.pc.inb(self.port + 7))
