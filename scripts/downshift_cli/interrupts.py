"""Ctrl-C and its kin become an exception, so that every clean-up runs."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager

SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


class Interrupted(BaseException):
    def __init__(self, number: int) -> None:
        self.number = number


def _interrupt(number: int, _frame: object) -> None:
    # An impatient second Ctrl-C must not cut the clean-up short.
    for other in SIGNALS:
        signal.signal(other, lambda _number, _frame: None)
    raise Interrupted(number)


def install() -> None:
    for number in SIGNALS:
        if number == signal.SIGINT or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _interrupt)


@contextmanager
def postponed() -> Iterator[None]:
    """For work that must finish once begun. Programs started inside it are shielded too."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
