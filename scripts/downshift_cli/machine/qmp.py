"""QEMU's machine protocol: one JSON object a line."""

import json
import socket
from pathlib import Path
from typing import Any

ANSWER_TIMEOUT = 60
READ_SIZE = 1 << 16


class QmpError(Exception):
    """QEMU refused a command, or is gone."""


class Qmp:
    def __init__(self, connection: socket.socket, scratch: Path) -> None:
        self.connection = connection
        self.events: list[dict[str, Any]] = []
        self._answers: list[dict[str, Any]] = []
        self._unfinished = b""
        self._exchange = scratch / "qmp-exchange"
        connection.settimeout(ANSWER_TIMEOUT)

    def receive(self) -> None:
        try:
            data = self.connection.recv(READ_SIZE)
        except OSError as error:
            raise QmpError(f"QEMU does not answer: {error}") from error
        if not data:
            raise QmpError("QEMU has ended")
        *lines, self._unfinished = (self._unfinished + data).split(b"\n")
        for message in map(json.loads, lines):
            if "event" in message:
                self.events.append(message)
            elif "QMP" not in message:  # the greeting
                self._answers.append(message)

    def execute(self, command: str, arguments: dict[str, Any] | None = None) -> Any:
        request = json.dumps({"execute": command, "arguments": arguments or {}})
        try:
            self.connection.sendall(request.encode())
        except OSError as error:
            raise QmpError("QEMU has ended") from error
        while not self._answers:
            self.receive()
        answer = self._answers.pop(0)
        if "error" in answer:
            raise QmpError(answer["error"]["desc"])
        return answer["return"]

    def monitor(self, line: str) -> str:
        answer = self.execute("human-monitor-command", {"command-line": line})
        return str(answer).replace("\r", "")

    def _fetch(self, command: str, arguments: dict[str, Any]) -> bytes:
        self.execute(command, {**arguments, "filename": str(self._exchange)})
        return self._exchange.read_bytes()

    def memory(self, address: int, size: int) -> bytes:
        """By physical address."""
        return self._fetch("pmemsave", {"val": address, "size": size})

    def display(self) -> bytes:
        """As a PPM file."""
        return self._fetch("screendump", {})

    def has_keyboard(self) -> bool:
        nothing = {"down": False, "key": {"type": "qcode", "data": "unmapped"}}
        try:
            self.execute("input-send-event", {"events": [{"type": "key", "data": nothing}]})
        except QmpError:
            return False
        return True

    def press(self, keys: tuple[str, ...]) -> None:
        """Holds the keys down in order, then lets go. The names are QEMU's."""
        self.execute("send-key", {"keys": [{"type": "qcode", "data": key} for key in keys],
                                  "hold-time": 20})
