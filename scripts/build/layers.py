"""Refuses a call, or any other reference, from a part of efi/ to one that stands above it.

Above all, nothing that runs after the exit may use the loader, which needs the firmware.
"""

import re
import subprocess
import sys

# From the top down. The other folders are below all of these.
LAYERS = ("main.c", "loader/", "assist/", "handoff/", "resident/")
SYMBOL = re.compile(r"^(\S+):\s*[0-9a-f]* (\w) (\S+)$", re.M)


def layer_of(path: str) -> int:
    name = path.rpartition("/efi/")[2]
    return next((depth for depth, layer in enumerate(LAYERS) if name.startswith(layer)),
                len(LAYERS))


def upward_references(listing: str) -> list[str]:
    """`listing` is what `nm -Ag` prints."""
    symbols = SYMBOL.findall(listing)
    homes = {name: path for path, kind, name in symbols if kind != "U"}
    return [f"{path} refers to {name} in {homes[name]}, which stands above it"
            for path, kind, name in symbols
            if kind == "U" and name in homes and layer_of(homes[name]) < layer_of(path)]


def main(objects: list[str]) -> None:
    listing = subprocess.run(["nm", "-Ag", "--quiet", *objects], check=True, text=True,
                             stdout=subprocess.PIPE).stdout
    if faults := upward_references(listing):
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main(sys.argv[1:])
