"""What every driver starts from."""

import struct
from contextlib import contextmanager

from ..disks import SECTOR

ADDRESS_PORT, DATA_PORT = 0xcf8, 0xcfc
COMMAND, BAR_0, BAR_IS_64_BIT = 0x04, 0x10, 0x04
DECODING_AND_DMA = 0x07
FREE_ADDRESSES = 0xd0000000
# Free with any firmware. Each slot has its own piece, so no driver's commands are overwritten.
DMA_MEMORY, DMA_PER_SLOT = 0x200000, 0x10000
DATA_OFFSET = 0xf000
POISON = 0xee
MOST_POLLS = 20000


class Function:
    def __init__(self, pc, slot, function=0):
        self.pc = pc
        self._address = 0x80000000 | slot << 11 | function << 8

    def config(self, offset):
        self.pc.write_port(ADDRESS_PORT, self._address | offset)
        return self.pc.read_port(DATA_PORT)

    def set_config(self, offset, value, size=4):
        self.pc.write_port(ADDRESS_PORT, self._address | offset)
        self.pc.write_port(DATA_PORT, value, size)

    def bar(self, number):
        value = self.config(BAR_0 + 4 * number)
        return value & ~(0x3 if value & 1 else 0xf)


class Driver(Function):
    BAR = 0

    def __init__(self, pc, slot):
        super().__init__(pc, slot)
        self.set_config(COMMAND, DECODING_AND_DMA, 2)
        self.memory = DMA_MEMORY + slot * DMA_PER_SLOT
        self.data = self.memory + DATA_OFFSET
        pc.fill(self.memory, DATA_OFFSET, 0)
        with self._in_reach():
            self.start()

    @contextmanager
    def _in_reach(self):
        """Registers above 4 GiB are moved for the moment, so the firmware still finds them."""
        at = BAR_0 + 4 * self.BAR
        before = [self.config(at), self.config(at + 4)]
        is_high = before[0] & 0x7 == BAR_IS_64_BIT and before[1]
        if is_high:
            self.set_config(at, FREE_ADDRESSES + self.memory)
            self.set_config(at + 4, 0)
        self.base = self.bar(self.BAR)
        yield
        if is_high:
            self.set_config(at + 4, before[1])
            self.set_config(at, before[0])

    def get(self, offset, size=4):
        return self.pc.read_register(self.base + offset, size)

    def set(self, offset, value, size=4):
        self.pc.write_register(self.base + offset, value, size)

    def put(self, address, layout, *values):
        self.pc.write(address, struct.pack("<" + layout, *values))

    @staticmethod
    def wait(condition):
        for _ in range(MOST_POLLS):
            if value := condition():
                return value
        raise AssertionError("the controller does not answer")

    def write(self, sector, fill):
        """Afterwards the buffer holds something else, so a command that ran again would show."""
        self.pc.fill(self.data, SECTOR, fill)
        with self._in_reach():
            worked = self.write_buffer(sector)
        self.pc.fill(self.data, SECTOR, POISON)
        return worked


def scsi_write(sector):
    return struct.pack(">BBIBHB", 0x2a, 0, sector, 0, 1, 0)


TEST_UNIT_READY = bytes(6)
