"""BIOS calls from Python, which tests/guests/bios/remote.c makes in the guest.

    with remote_machine(lambda qemu: Session(remote_program(), qemu=qemu)) as pc:
        assert pc.call(0x12).ax == 639
"""

import socket
import struct
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from .command import TIMEOUT
from .disks import FLOPPY_SECTORS, program_image
from .guests import build_guest

# Conventional memory that the guest leaves to the tests.
BUFFER_SEGMENT = 0x5000
BUFFER = BUFFER_SEGMENT << 4
CODE_SEGMENT = 0x7000
FREE_VECTOR = 0x60
PACKET = 0x8000
READ, WRITE = 0x42, 0x43
GREETING = b"\xff"
MODES = ("real", "v86", "protected16", "protected")


def remote_program():
    return build_guest("bios/remote.c")


def remote_image(path, sectors=FLOPPY_SECTORS):
    return program_image(path, remote_program(), sectors)


class Registers:
    """Read and set by any name: eax, ax, ah, es, flags. `carry` and `zero` can be read."""

    WHOLE = ("edi", "esi", "ebp", "esp", "ebx", "edx", "ecx", "eax")
    PLACES = {
        **{name: (4 * index, 4) for index, name in enumerate(WHOLE)},
        **{name[1:]: (4 * index, 2) for index, name in enumerate(WHOLE)},
        **{name[1] + half: (4 * index + offset, 1) for index, name in enumerate(WHOLE)
           for offset, half in enumerate("lh") if name.endswith("x")},
        "es": (32, 2), "ds": (34, 2), "flags": (36, 2),
    }
    SIZE = 40

    def __init__(self, raw=bytes(SIZE), **values):
        self.raw = bytearray(raw)
        for name, value in values.items():
            offset, size = self.PLACES[name]
            self.raw[offset:offset + size] = value.to_bytes(size, "little")

    def __getattr__(self, name):
        if name in ("carry", "zero"):
            return bool(self.flags & (0x01 if name == "carry" else 0x40))
        if name not in self.PLACES:
            raise AttributeError(name)
        offset, size = self.PLACES[name]
        return int.from_bytes(self.raw[offset:offset + size], "little")

    def __repr__(self):
        return " ".join(f"{name}={getattr(self, name):X}"
                        for name in (*self.WHOLE, "es", "ds", "flags"))


class Remote:
    def __init__(self, session, connection):
        self.session = session
        self._connection = connection
        self._next_code = 0
        while self._take(1) != GREETING:
            pass
        self.answer()

    def _take(self, size):
        data = b""
        while len(data) < size:
            data += (piece := self._connection.recv(size - len(data)))
            assert piece, "the machine has ended"
        return data

    def send(self, action, where=0, size=0, data=b""):
        self._connection.sendall(struct.pack("<cIH", action, where, size) + data)

    def answer(self, size=0):
        data = self._take(size + 1)
        self.mode = MODES[data[-1]]
        return data[:-1]

    def start_call(self, vector, base=None, **values):
        """For a call that waits. finish_call() gives its result."""
        base = base or Registers(es=BUFFER_SEGMENT, ds=BUFFER_SEGMENT)
        self.send(b"C", vector, data=Registers(base.raw, **values).raw)

    def finish_call(self):
        return Registers(self.answer(Registers.SIZE))

    def call(self, vector, base=None, **values):
        """DS and ES are BUFFER_SEGMENT, and the other registers 0, unless they are given."""
        self.start_call(vector, base, **values)
        return self.finish_call()

    def read(self, address, size):
        self.send(b"R", address, size)
        return self.answer(size)

    def number(self, address, size):
        return int.from_bytes(self.read(address, size), "little")

    def write(self, address, data):
        self.send(b"W", address, len(data), data)
        self.answer()

    def fill(self, address, size, value):
        self.send(b"F", address, size, bytes([value]))
        self.answer()

    def read_register(self, address, size=4):
        """In one access. In protected mode."""
        self.send(b"G", address, size)
        return int.from_bytes(self.answer(size), "little")

    def write_register(self, address, value, size=4):
        self.send(b"S", address, size, value.to_bytes(4, "little"))
        self.answer()

    def read_port(self, port, size=4):
        self.send(b"I", port, size)
        return int.from_bytes(self.answer(size), "little")

    def write_port(self, port, value, size=4):
        self.send(b"O", port, size, value.to_bytes(4, "little"))
        self.answer()

    def inb(self, port):
        return self.read_port(port, 1)

    def outb(self, port, *values):
        for value in values:
            self.write_port(port, value, 1)

    def transfer(self, function, drive, sector, count=1):
        """int 13h's extended read or write, with the sectors at BUFFER."""
        self.write(BUFFER + PACKET, struct.pack("<HHHHQ", 16, count, 0, BUFFER_SEGMENT, sector))
        return self.call(0x13, ah=function, dl=drive, si=PACKET)

    def load_code(self, source):
        """Assembles 16-bit code, and returns the segment that it is at the start of."""
        with tempfile.TemporaryDirectory() as folder:
            code = Path(folder) / "code"
            subprocess.run(["as", "--32", "-o", code], input=f".code16\n{source}\n".encode(),
                           check=True)
            subprocess.run(["objcopy", "-O", "binary", "-j", ".text", code], check=True)
            data = code.read_bytes()
        segment = CODE_SEGMENT + self._next_code
        self._next_code += len(data) // 16 + 1
        self.write(segment << 4, data)
        return segment

    @contextmanager
    def hook(self, vector, source):
        """Points a vector at some code for a while, and gives the code's address."""
        before, segment = self.read(vector * 4, 4), self.load_code(source)
        self._set_vector(vector, struct.pack("<HH", 0, segment))
        yield segment << 4
        self._set_vector(vector, before)

    def _set_vector(self, vector, pointer):
        masks = self.inb(0x21)
        self.outb(0x21, 0xff)
        self.write(vector * 4, pointer)
        self.outb(0x21, masks)

    def execute(self, source, **values):
        """Runs code as an interrupt handler, and returns the registers."""
        with self.hook(FREE_VECTOR, source + "\niret"):
            return self.call(FREE_VECTOR, **values)

    @contextmanager
    def in_mode(self, mode):
        """"v86", or "protected", where interrupts are off and all memory is in reach."""
        self.send(mode[0].upper().encode())
        self.answer()
        assert self.mode == mode
        yield
        self.send(b"Q")
        self.answer()


@contextmanager
def remote_machine(start):
    """`start` takes options for QEMU, and gives a Session that runs the remote program."""
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        listener.bind(f"{folder}/remote")
        listener.listen()
        listener.settimeout(TIMEOUT)
        with start(["-chardev", f"socket,id=remote,path={folder}/remote",
                    "-device", "isa-serial,chardev=remote,index=1"]) as session:
            with listener.accept()[0] as connection:
                connection.settimeout(TIMEOUT)
                yield Remote(session, connection)
