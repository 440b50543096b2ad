"""The standard input, on its way to the serial port."""

import os
import termios
from contextlib import ExitStack, suppress
from typing import Any

STDIN = 0
INPUT_FLAGS, LOCAL_FLAGS, CONTROL_CHARACTERS = 0, 3, 6  # in what tcgetattr() returns
DISABLED = b"\0"


def _is_in_background() -> bool:
    """Then touching the terminal would stop the command."""
    try:
        return os.tcgetpgrp(STDIN) != os.getpgrp()
    except OSError:  # not a terminal, or not ours
        return False


def _restore(modes: list[Any]) -> None:
    with suppress(termios.error):  # the terminal has hung up
        termios.tcsetattr(STDIN, termios.TCSANOW, modes)


def take_input(cleanup: ExitStack) -> bool:
    """Makes a terminal pass on every key but Ctrl-C at once. False if there is no input for us."""
    if _is_in_background():
        return False
    if os.isatty(STDIN):
        cleanup.callback(_restore, termios.tcgetattr(STDIN))
        modes = termios.tcgetattr(STDIN)
        modes[INPUT_FLAGS] &= ~(termios.ICRNL | termios.IXON)
        modes[LOCAL_FLAGS] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN)
        characters = modes[CONTROL_CHARACTERS]
        characters[termios.VSUSP] = characters[termios.VQUIT] = DISABLED
        characters[termios.VMIN], characters[termios.VTIME] = 1, 0
        termios.tcsetattr(STDIN, termios.TCSANOW, modes)
    return True
