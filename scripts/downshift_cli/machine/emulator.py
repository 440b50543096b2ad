"""What a run needs from either emulator."""

import ctypes
import os
import signal
import subprocess
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path

from .outcome import Reset, Stop
from .qmp import Qmp

PR_SET_PDEATHSIG = 1
READ_SIZE = 1 << 16
SECONDS_TO_END = 10


def read_some(descriptor: int) -> bytes:
    """Empty at the end, which a pty or a socket may report as an error."""
    try:
        return os.read(descriptor, READ_SIZE)
    except OSError:
        return b""


def write_some(descriptor: int, data: bytes) -> int:
    """How much a descriptor that does not block took."""
    try:
        return os.write(descriptor, data)
    except OSError:
        return 0


def _die_with_parent() -> None:
    ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)


class Emulator(ABC):
    name: str
    serial: int  # the descriptor of COM1, both ways
    qmp: Qmp | None = None
    process: subprocess.Popen[bytes]
    end_signal: signal.Signals = signal.SIGTERM

    def __init__(self, cleanup: ExitStack) -> None:
        self.cleanup = cleanup
        self.stop: Stop | None = None
        # What to call when a descriptor is readable. False means that it has no more to give.
        self.readers: dict[int, Callable[[], bool]] = {}

    def spawn(self, command: Sequence[str], console: int, pass_fds: Sequence[int] = (),
              environment: dict[str, str] | None = None, stdin: int = subprocess.DEVNULL,
              folder: Path | None = None) -> None:
        # In its own session, so that Ctrl-C reaches only us and we end it in good order.
        self.process = subprocess.Popen(
            command, stdin=stdin, stdout=console, stderr=console, pass_fds=pass_fds,
            cwd=folder, env=environment, start_new_session=True, preexec_fn=_die_with_parent)
        self.cleanup.callback(self.end)

    def has_ended(self) -> bool:
        """Popen.poll() keeps a lock if Ctrl-C cuts it short, and the next wait() then hangs."""
        return self.process.returncode is not None or bool(
            os.waitid(os.P_PID, self.process.pid, os.WEXITED | os.WNOHANG | os.WNOWAIT))

    def end(self) -> None:
        self.process.send_signal(self.end_signal)
        try:
            self.process.wait(SECONDS_TO_END)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    @abstractmethod
    def check(self) -> None:
        """Sets `stop` once the machine has stopped."""

    @abstractmethod
    def reset_cause(self) -> Reset:
        """Once `stop` is RESET. This may end the emulator."""

    @abstractmethod
    def failure(self) -> str:
        """Why the emulator gave up."""
