"""Files from the distribution's packages."""

from pathlib import Path

from .command import BUILD


def packaged(*paths):
    """A file of a package, such as ipxe or shim-unsigned, that install-packages may only unpack.

    `paths` are its places in the releases of Debian.
    """
    places = [root / path.lstrip("/") for root in (BUILD / "packages", Path("/")) for path in paths]
    return next((place for place in places if place.exists()), places[-1])
