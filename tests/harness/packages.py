"""Files from the distribution's packages."""

from pathlib import Path

from .command import BUILD


def packaged(path):
    """A file of ipxe, memtest86+ or grub-invaders, which install-packages may only unpack."""
    unpacked = BUILD / "packages" / Path(path).relative_to("/")
    return unpacked if unpacked.exists() else Path(path)
