"""The machine as the payload's symbols describe it: an i386 whose addresses start at `base`.

QEMU offers an x86-64 and linear addresses, and gdb knows no segments. Left to themselves they
would agree on neither the instruction pointer, nor the stack, nor any pointer's target.
"""

import re
import struct

from ..machine.exceptions import Place
from ..machine.registers import current_place
from .link import Link

ADDRESS_MASK = 0xffffffff
# QEMU's registers: sixteen general ones and RIP, then EFLAGS and the six selectors.
QEMU_REGISTERS = struct.Struct("<17Q7I")
QEMU_RIP = 16
# QEMU's number for each of eax ecx edx ebx esp ebp esi edi eip eflags cs ss ds es fs gs.
I386_REGISTERS = (0, 2, 3, 1, 7, 6, 4, 5, *range(QEMU_RIP, QEMU_RIP + 8))
WITH_ADDRESS = re.compile(rb"([mM]|[Zz]\d,)([0-9a-f]+)(,.*)", re.DOTALL)
WRITE_REGISTER = re.compile(rb"P([0-9a-f]+)=(\w+)")
FEATURES = b"PacketSize=1000;vContSupported+"
NOT_SUPPORTED = b""


class View:
    def __init__(self, qemu: Link, base: int) -> None:
        self._qemu, self._base = qemu, base

    def run_to(self, address: int) -> bool:
        """False if the machine stopped for good before it got there."""
        # QEMU lets single registers be written only by those who asked what they are.
        self._qemu.ask(b"qXfer:features:read:target.xml:0,1")
        point = b"1,%x,1" % (self._base + address)
        self._qemu.ask(b"Z" + point)
        self._qemu.ask(b"c")
        self._qemu.ask(b"z" + point)
        return self._place().linear == self._base + address

    def _place(self) -> Place:
        """No packet gives the base of CS."""
        text = b""
        packet = self._qemu.ask(b"qRcmd," + b"info registers".hex().encode())
        while packet.startswith(b"O") and packet != b"OK":
            text += bytes.fromhex(packet[1:].decode())
            packet = self._qemu.receive()
        return current_place(text.decode()) or Place(0, 0, 0)

    def _read_registers(self) -> bytes:
        values = list(QEMU_REGISTERS.unpack_from(bytes.fromhex(self._qemu.ask(b"g").decode())))
        values[QEMU_RIP] = self._place().linear - self._base
        return b"".join(struct.pack("<I", values[number] & ADDRESS_MASK)
                        for number in I386_REGISTERS).hex().encode()

    def _write_register(self, index: int, value: int) -> bytes:
        if index >= len(I386_REGISTERS):
            return b"OK"  # gdb sets Linux's orig_eax along with eip
        number = I386_REGISTERS[index]
        if number == QEMU_RIP:
            place = self._place()
            value = (value + self._base - place.linear + place.offset) & ADDRESS_MASK
        data = struct.pack("<Q" if number <= QEMU_RIP else "<I", value)
        return self._qemu.ask(b"P%x=%s" % (number, data.hex().encode()))

    def answer(self, packet: bytes) -> bytes | None:
        """None if the packet went on to QEMU, which answers in its own time."""
        if packet.startswith(b"qSupported"):
            return FEATURES
        if packet == b"g":
            return self._read_registers()
        if write := WRITE_REGISTER.fullmatch(packet):
            value = int.from_bytes(bytes.fromhex(write[2].decode()), "little")
            return self._write_register(int(write[1], 16), value)
        if packet.startswith((b"p", b"G", b"X")):
            return NOT_SUPPORTED
        if found := WITH_ADDRESS.fullmatch(packet):
            linear = (int(found[2], 16) + self._base) & ADDRESS_MASK
            packet = b"%s%x%s" % (found[1], linear, found[3])
        self._qemu.send(packet)
        return None

    def translate(self, answer: bytes) -> bytes:
        """The address of a watchpoint that was hit."""
        return re.sub(rb"(?<=watch:)\w+",
                      lambda found: b"%x" % ((int(found[0], 16) - self._base) & ADDRESS_MASK),
                      answer)
