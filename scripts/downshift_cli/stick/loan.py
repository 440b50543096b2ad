"""writable = yes: a file of the user's that the payload may change, through its copy."""

import filecmp
import os
import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ..errors import UserError, describe, note
from ..output import replacing


def _state(path: Path) -> tuple[int, ...]:
    with suppress(FileNotFoundError):
        status = path.stat()
        return status.st_ino, status.st_size, status.st_mtime_ns
    return ()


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
        self._original, self._fetch, self._state = original, fetch, _state(original)
        self._size = original.stat().st_size

    def give_back(self, scratch: Path) -> None:
        copy = scratch / "returned"
        self._fetch(copy)
        _drop_padding(copy, self._size)
        try:
            message = self._save(copy)
        except (UserError, OSError) as error:
            cause = describe(error) if isinstance(error, OSError) else error
            kept = copy.replace(self._spare_name(None))
            raise UserError(f"{cause}; the payload's version is kept in {kept}") from error
        if message:
            note(message)

    def _spare_name(self, folder: Path | None) -> Path:
        descriptor, name = tempfile.mkstemp(self._original.suffix, f"{self._original.stem}-",
                                            folder)
        os.close(descriptor)
        return Path(name)

    def _save(self, copy: Path) -> str | None:
        target, remark = self._original, ""
        if target.exists() and filecmp.cmp(copy, target, shallow=False):
            return None
        if _state(target) != self._state:
            remark = f", since something else changed {target} during the run"
            target = self._spare_name(target.resolve().parent)
        with replacing(target) as draft:
            shutil.copyfile(copy, draft)
        return f"saved the payload's changes in {target}{remark}"
