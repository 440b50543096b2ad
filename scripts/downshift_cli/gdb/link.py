"""One end of gdb's remote protocol."""

import re
import socket

INTERRUPT = b"\x03"
ACKNOWLEDGE = b"+"
PACKET = re.compile(rb"[^$\x03]*(?:\x03|\$([^#]*)#..)", re.DOTALL)
READ_SIZE = 1 << 16
CHECKSUM_MASK = 0xff


class Link:
    """Raises OSError once the other end has gone."""

    def __init__(self, connection: socket.socket) -> None:
        self.connection = connection
        self._unread = b""

    def fileno(self) -> int:
        return self.connection.fileno()

    def send(self, packet: bytes) -> None:
        self.connection.sendall(
            packet if packet == INTERRUPT else b"$%s#%02x" % (packet, sum(packet) & CHECKSUM_MASK))

    def fill(self) -> None:
        data = self.connection.recv(READ_SIZE)
        if not data:
            raise ConnectionResetError
        self._unread += data

    def take(self) -> bytes | None:
        """A packet that has arrived whole."""
        found = PACKET.match(self._unread)
        if not found:
            return None
        self._unread = self._unread[found.end():]
        if found[1] is None:
            return INTERRUPT
        self.connection.sendall(ACKNOWLEDGE)
        return found[1]

    def receive(self) -> bytes:
        while (packet := self.take()) is None:
            self.fill()
        return packet

    def ask(self, packet: bytes) -> bytes:
        self.send(packet)
        return self.receive()
