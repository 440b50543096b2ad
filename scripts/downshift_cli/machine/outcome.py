"""How a run ends."""

from dataclasses import dataclass, field
from enum import Enum, auto

from .exceptions import Fault, Place

EXIT_NOT_SEEN = 1
EXIT_TIMEOUT = 124
EXIT_ERROR = 125  # DOWNSHIFT_EXIT_ERROR in include/downshift/extension.h


class Stop(Enum):
    """Why the machine no longer runs."""

    POWER_OFF = auto()
    RESET = auto()
    CLOSED = auto()  # by the user, through the window, the monitor or gdb
    FAILED = auto()


@dataclass
class Reset:
    triple_fault: bool | None  # None if the emulator does not tell
    place: Place | None
    faults: list[Fault]
    remarks: list[str] = field(default_factory=list)
