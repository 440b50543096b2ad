"""A stick that is alone on its controller. QEMU's needs no configuration."""

from ..disks import SECTOR
from .pci import TEST_UNIT_READY, Driver, scsi_write

IN_ENDPOINT, OUT_ENDPOINT = 1, 2
CBW_SIZE, CSW_SIZE = 31, 13
RUN, RESET = 0x01, 0x02


class BulkOnly(Driver):
    def start(self):
        self.operational = self.get(0) & 0xff
        self.set(self.operational, 0)
        self.set(self.operational, RESET)
        self.wait(lambda: not self.get(self.operational) & RESET)
        self.start_controller()
        self._command(TEST_UNIT_READY)  # which takes the news of the reset

    def _command(self, command, size=0):
        wrapper = self.data - 0x100
        self.put(wrapper, "4sIIBBB16s", b"USBC", 1, size, 0, 0, len(command), command)
        return (self.move(OUT_ENDPOINT, wrapper, CBW_SIZE)
                and (not size or self.move(OUT_ENDPOINT, self.data, size))
                and self.move(IN_ENDPOINT, wrapper, CSW_SIZE)
                and not self.pc.number(wrapper + 12, 1))

    def write_buffer(self, sector):
        return self._command(scsi_write(sector), SECTOR)


class Ehci(BulkOnly):
    ASYNCLISTADDR, CONFIGFLAG, PORTSC = 0x18, 0x40, 0x44
    ASYNC_ENABLE, PORT_POWER, PORT_RESET = 0x20, 0x1000, 0x100
    ACTIVE, HALTED = 0x80, 0x40

    def _head(self, endpoint):
        return self.memory + endpoint * 0x100

    def start_controller(self):
        for endpoint, other in ((IN_ENDPOINT, OUT_ENDPOINT), (OUT_ENDPOINT, IN_ENDPOINT)):
            is_first = endpoint == IN_ENDPOINT
            self.put(self._head(endpoint), "6I", self._head(other) | 2,
                     SECTOR << 16 | is_first << 15 | 2 << 12 | endpoint << 8, 1 << 30, 0, 1, 1)
        self.set(self.operational + self.ASYNCLISTADDR, self._head(IN_ENDPOINT))
        self.set(self.operational + self.CONFIGFLAG, 1)
        for value in (self.PORT_RESET, 0):
            self.set(self.operational + self.PORTSC, self.PORT_POWER | value)
        self.set(self.operational, RUN | self.ASYNC_ENABLE | 1 << 16)

    def move(self, endpoint, address, size):
        descriptor = self._head(endpoint) + 0x80
        self.put(descriptor, "4I", 1, 1,
                 size << 16 | 3 << 10 | (endpoint == IN_ENDPOINT) << 8 | self.ACTIVE, address)
        self.pc.write_register(self._head(endpoint) + 0x10, descriptor)
        self.wait(lambda: not self.pc.number(descriptor + 8, 1) & self.ACTIVE)
        return not self.pc.number(descriptor + 8, 1) & self.HALTED


class Xhci(BulkOnly):
    """No ring wraps, so it is good for some 80 writes."""

    DBOFF, RTSOFF, CRCR, DCBAAP, CONFIG = 0x14, 0x18, 0x18, 0x30, 0x38
    NORMAL, ENABLE_SLOT, ADDRESS_DEVICE, CONFIGURE_ENDPOINT = 1, 9, 11, 12
    ON_COMPLETION, PORT_STATUS_EVENT, SUCCESS = 0x20, 34, 1
    CONTEXTS = {IN_ENDPOINT: 3, OUT_ENDPOINT: 4}

    def _set64(self, offset, value):
        self.set(offset, value)
        self.set(offset + 4, 0)

    def start_controller(self):
        table, segments, device, inputs = (self.memory + 0x400 * n for n in range(4))
        self.events = self.memory + 0x2000
        self.rings = {context: self.memory + 0x4000 + 0x1000 * context for context in range(5)}
        interrupter = self.get(self.RTSOFF) + 0x20
        self.put(table, "QQ", 0, device)
        self.put(segments, "QI", self.events, 512)
        self.set(self.operational + self.CONFIG, 1)
        self._set64(self.operational + self.DCBAAP, table)
        self._set64(self.operational + self.CRCR, self.rings[0] | 1)
        self.set(interrupter + 0x08, 1)
        self._set64(interrupter + 0x18, self.events)
        self._set64(interrupter + 0x10, segments)
        self.set(self.operational, RUN)

        assert self._send(0, 0, 0, self.ENABLE_SLOT << 10)
        self.put(inputs, "II24xII24x", 0, 0b11, 4 << 27, 1 << 16)  # the first port
        for context, kind in ((1, 4), (3, 6), (4, 2)):
            self.put(inputs + 32 * (context + 1), "IIQ", 0, 1024 << 16 | kind << 3,
                     self.rings[context] | 1)
        assert self._send(0, inputs, 0, 1 << 24 | self.ADDRESS_DEVICE << 10)
        self.put(inputs + 4, "I", 0b11001)
        assert self._send(0, inputs, 0, 1 << 24 | self.CONFIGURE_ENDPOINT << 10)

    def _send(self, context, address, size, control):
        self.put(self.rings[context], "QII", address, size, control | 1)
        self.rings[context] += 16
        self.set(self.get(self.DBOFF) + (4 if context else 0), context)
        while True:
            kind = self.wait(lambda: self.pc.number(self.events + 12, 2)) >> 10
            self.events += 16
            if kind != self.PORT_STATUS_EVENT:
                return self.pc.number(self.events - 5, 1) == self.SUCCESS

    def move(self, endpoint, address, size):
        return self._send(self.CONTEXTS[endpoint], address, size,
                          self.NORMAL << 10 | self.ON_COMPLETION)
