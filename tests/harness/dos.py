"""A floppy that passes for a DOS with --dos. See tests/guests/host/stand_in_dos.S."""

from .guests import build_guest
from .media import copy_in, overwrite, tool

BOOT_CODE = 0x3e
RESERVED_SECTORS = 3


def stand_in_dos(path, files=None):
    tool("mformat", "-C", "-f", 1440, "-R", RESERVED_SECTORS, "-i", path, "::")
    copy_in(path, {"COMMAND.COM": "a shell"} if files is None else files)
    code = build_guest("host/stand_in_dos.S", boot_sector=True).read_bytes()
    overwrite(path, BOOT_CODE, code[BOOT_CODE:])
    return path
