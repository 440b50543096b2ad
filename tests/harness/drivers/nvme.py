from .pci import Driver

CC, CSTS, AQA, ASQ, ACQ, DOORBELLS = 0x14, 0x1c, 0x24, 0x28, 0x30, 0x1000
ENABLED = 0x460001  # with the usual sizes of an entry
CREATE_SQ, CREATE_CQ, WRITE = 0x01, 0x05, 0x01
ENTRIES = 64


class Nvme(Driver):
    def _queue(self, number, is_completion):
        return self.memory + (2 * number + is_completion) * 0x1000

    def start(self):
        self.sent = [0, 0]
        self.set(CC, 0)
        self.wait(lambda: not self.get(CSTS) & 1)
        self.set(AQA, (ENTRIES - 1) * 0x10001)
        for register, is_completion in ((ASQ, 0), (ACQ, 1)):
            self.set(register, self._queue(0, is_completion))
            self.set(register + 4, 0)
        self.set(CC, ENABLED)
        self.wait(lambda: self.get(CSTS) & 1)
        assert self._send(0, CREATE_CQ, 0, self._queue(1, 1), (ENTRIES - 1) << 16 | 1, 1)
        assert self._send(0, CREATE_SQ, 0, self._queue(1, 0), (ENTRIES - 1) << 16 | 1, 0x10001)

    def _send(self, queue, opcode, namespace, data, cdw10, cdw11):
        lap, index = divmod(self.sent[queue], ENTRIES)
        self.sent[queue] += 1
        self.put(self._queue(queue, 0) + 64 * index, "II16xQ8xII16x", opcode, namespace, data,
                 cdw10, cdw11)
        self.set(DOORBELLS + 8 * queue, (index + 1) % ENTRIES)
        status = self._queue(queue, 1) + 16 * index + 14
        self.wait(lambda: self.pc.number(status, 2) & 1 != lap % 2)
        self.set(DOORBELLS + 8 * queue + 4, (index + 1) % ENTRIES)
        return not self.pc.number(status, 2) >> 1

    def write_buffer(self, sector):
        return self._send(1, WRITE, 1, self.data, sector, 0)
