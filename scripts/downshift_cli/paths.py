"""Where the built files are. An installation has the same shape as a checkout."""

from pathlib import Path

from .errors import UserError

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
INCLUDE = ROOT / "include"


def built(name: str) -> Path:
    """A file or folder that `make` puts in build/."""
    path = BUILD / name
    if not path.exists():
        raise UserError(f"{path}: not built yet; run make in {ROOT}")
    return path
