"""The names and sizes of files that FAT can hold."""

import re
import unicodedata

LARGEST_FILE = (1 << 32) - 1
TOO_LARGE_ADVICE = "write it to a disk of its own, and set payload = disk:id=SERIAL"
# mtools cannot write what lies beyond the first 65,536 characters, or bytes that are not UTF-8.
UNFIT = re.compile(r'[\x00-\x1f\x7f"*/:<>?\\|\ud800-\udfff\U00010000-\U0010ffff]|[. ]\Z|\A ')
DOS_DEVICE = re.compile(r"(con|aux|prn|nul|com[1-9]|lpt[1-9])\Z", re.IGNORECASE)


def fitted(name: str) -> str:
    """The nearest name that FAT can hold."""
    return UNFIT.sub("_", name) + ("_" if DOS_DEVICE.match(name) else "")


def folded(path: str) -> str:
    """The same for all spellings of one file's path."""
    return unicodedata.normalize("NFC", path).lower()
