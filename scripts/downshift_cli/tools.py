"""The other programs that the command drives."""

import shutil

from .errors import UserError


def find_tool(name: str, package: str) -> str:
    path = shutil.which(name)
    if not path:
        raise UserError(f"{name}: not found; install the {package} package")
    return path


def last_line(output: bytes) -> str:
    """Where a tool that failed says why."""
    lines = output.decode(errors="replace").strip().splitlines()
    return lines[-1] if lines else "no message"
