from ..disks import SECTOR
from .pci import Driver

SDMA_ADDRESS, BLOCK_SIZE, ARGUMENT, MODE_AND_COMMAND, RESPONSE = 0x00, 0x04, 0x08, 0x0c, 0x10
POWER, CLOCK, SOFTWARE_RESET, STATUS, STATUS_ENABLE = 0x29, 0x2c, 0x2f, 0x30, 0x34
HAS_RESPONSE, HAS_DATA, BY_DMA, TRANSFER_COMPLETE = 0x20000, 0x200000, 0x01, 0x02


class Sd(Driver):
    def _command(self, index, argument, mode=0):
        self.set(STATUS, 0xffffffff)
        self.set(ARGUMENT, argument)
        self.set(MODE_AND_COMMAND, index << 24 | HAS_RESPONSE | mode)
        return self.get(RESPONSE)

    def start(self):
        for register, value in ((SOFTWARE_RESET, 1), (POWER, 0x0f), (CLOCK, 0x05)):
            self.set(register, value, 1)
        self.set(STATUS_ENABLE, 0xffffffff)
        for index, argument in ((0, 0), (55, 0), (41, 0xff8000), (2, 0)):
            self._command(index, argument)
        self._command(7, self._command(3, 0) & 0xffff0000)

    def write_buffer(self, sector):
        self.set(SDMA_ADDRESS, self.data)
        self.set(BLOCK_SIZE, 1 << 16 | SECTOR)
        self._command(24, sector * SECTOR, HAS_DATA | BY_DMA)
        return bool(self.wait(lambda: self.get(STATUS) & TRANSFER_COMPLETE))
