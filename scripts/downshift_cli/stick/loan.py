"""writable = yes: a file of the user's that the payload may change, through its copy."""

import filecmp
import os
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

from ..errors import UserError, describe, note
from ..output import file_state, replacing
from . import thin


def _spare_name(original: Path, folder: Path | None) -> Path:
    descriptor, name = tempfile.mkstemp(original.suffix, f"{original.stem}-", folder)
    os.close(descriptor)
    return Path(name)


def keep_aside(copy: Path, original: Path) -> Path:
    """Out of the scratch folder, which is about to go."""
    return copy.replace(_spare_name(original, None))


def _drop_padding(copy: Path, size: int) -> None:
    """The loader fills a short floppy out with zeros, which is no change of the payload's."""
    with copy.open("r+b") as file:
        file.seek(size)
        if (tail := file.read()) and not tail.strip(b"\0"):
            file.truncate(size)


class Loan:
    def __init__(self, original: Path, fetch: Callable[[Path], object]) -> None:
        """`fetch` writes the payload's version to the path that it is given."""
        if not all(os.access(path, os.W_OK) for path in (original, original.resolve().parent)):
            raise UserError(f"{original}: writable = yes, but it or its folder is read-only; "
                            "run a copy, or set writable = no")
        self._original, self._fetch, self._state = original, fetch, file_state(original)
        self._size = original.stat().st_size

    def give_back(self, scratch: Path) -> None:
        copy = scratch / "returned"
        self._fetch(copy)
        _drop_padding(copy, self._size)
        try:
            message = self._save(copy)
        except (UserError, OSError) as error:
            cause = describe(error)
            kept = keep_aside(copy, self._original)
            raise UserError(f"{cause}; the payload's version is kept in {kept}") from error
        if message:
            note(message)

    def _save(self, copy: Path) -> str | None:
        target, remark = self._original, ""
        if target.exists() and filecmp.cmp(copy, target, shallow=False):
            return None
        if file_state(target) != self._state:
            remark = f", since something else changed {target} during the run"
            target = _spare_name(target, target.resolve().parent)
        with replacing(target) as draft:
            shutil.copyfile(copy, draft)
        return f"saved the payload's changes in {target}{remark}"


class ThinLoan(Loan):
    """Of a stick that is too large to copy whole: only what changed is written, in place."""

    def _save(self, copy: Path) -> str | None:
        if file_state(self._original) != self._state:
            raise UserError(f"{self._original}: something else changed it during the run")
        if not (spans := thin.differences(copy, self._original)):
            return None
        thin.patch(copy, self._original, spans)
        return f"saved the payload's changes in {self._original}"
