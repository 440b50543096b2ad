"""How a run ends."""

from enum import Enum, auto

EXIT_NOT_SEEN = 1
EXIT_TIMEOUT = 124
EXIT_ERROR = 125  # DOWNSHIFT_EXIT_ERROR in include/downshift/extension.h


class Stop(Enum):
    """Why the machine no longer runs."""

    POWER_OFF = auto()
    RESET = auto()
    CLOSED = auto()  # by the user, through the window, the monitor or gdb
    FAILED = auto()
