"""Names as DOS has them: eight characters, a dot and three more."""

import itertools
import re
from collections.abc import Iterable

# What all code pages share. A batch file can name each of these, once % is doubled.
UNFIT = re.compile(r"[^A-Za-z0-9!#$%&'()@^_`{}~-]")
STEM, EXTENSION = 8, 3
# With any extension, these open a device. Memory managers and CD drivers add the last ones.
DEVICE = re.compile(r"CON|AUX|PRN|NUL|COM[1-9]|LPT[1-9]|CLOCK\$|CONFIG\$|(EMM|XMS)XXXX0")


def _split(name: str) -> tuple[str, str]:
    stem, _, extension = name.rpartition(".")
    return (stem, extension) if stem else (name, "")


def is_short(name: str) -> bool:
    stem, extension = _split(name)
    return (0 < len(stem) <= STEM and len(extension) <= EXTENSION and not name.endswith(".")
            and not UNFIT.search(stem + extension) and not DEVICE.fullmatch(stem.upper()))


def _alias(name: str, taken: set[str]) -> str:
    stem, extension = (UNFIT.sub("_", re.sub("[ .]", "", part)).upper() for part in _split(name))
    candidates = (f"{stem[:STEM - 1 - len(str(number))]}~{number}.{extension[:EXTENSION]}"
                  .rstrip(".") for number in itertools.count(1))
    return next(candidate for candidate in candidates if candidate not in taken)


def shorten(names: Iterable[str]) -> dict[str, str]:
    """For the names of one folder, which differ in more than letter case."""
    ordered = sorted(names)
    short = {name: name.upper() for name in ordered if is_short(name)}
    taken = set(short.values())
    for name in ordered:
        if name not in short:
            short[name] = _alias(name, taken)
            taken.add(short[name])
    return short
