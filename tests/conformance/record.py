"""Makes BIOS calls, and keeps what they did."""

from harness.remote import BUFFER, BUFFER_SEGMENT, Registers

BDA = 0x400
# No register starts at 0, so any that a call changes shows, in either half.
NOISE = Registers(eax=0xa1a2a3a4, ebx=0xb1b2b3b4, ecx=0xc1c2c3c4, edx=0xd1d2d3d4, esi=0x51520100,
                  edi=0x61620100, ebp=0x71720100, es=BUFFER_SEGMENT, ds=BUFFER_SEGMENT)
TABLE = BUFFER + 0x100  # where DS:SI, ES:DI and ES:BP point
NAMES = ("eax", "ebx", "ecx", "edx", "esi", "edi", "ebp", "es", "ds", "carry", "zero")


class Record(dict):
    """Each answer is Registers, bytes or a text."""

    def __init__(self, pc):
        self.pc = pc

    def call(self, name, vector, ignore=(), **values):
        """Notes the registers. `ignore` is for pointers and the time of day."""
        before = Registers(NOISE.raw, **values)
        after = self.pc.call(vector, before)
        self[name] = Registers(after.raw, **{each: getattr(before, each) for each in ignore})
        return after

    def memory(self, name, address, size):
        self[name] = self.pc.read(address, size)
