"""The user's files: checked before any work, and written whole or not at all."""

import itertools
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .errors import UserError


def check_input(path: Path) -> None:
    if not path.exists():
        raise UserError(f"{path}: no such file; check the path")
    if path.is_dir():
        raise UserError(f"{path}: is a folder; name a file")
    if not path.is_file():
        raise UserError(f"{path}: is a device or a pipe; copy it into a file first")
    path.open("rb").close()


def check_output(path: Path, inputs: Iterable[Path]) -> None:
    """Refuses a place that holds something other than an earlier output."""
    if path.is_block_device():
        raise UserError(f"{path}: is a block device; write to a file, then copy that with dd")
    if not path.exists():
        if not path.resolve().parent.is_dir():
            raise UserError(f"{path}: its folder does not exist")
    elif not path.is_file():
        raise UserError(f"{path}: is not a regular file; name a file to write")
    elif any(source.exists() and path.samefile(source) for source in inputs):
        raise UserError(f"{path}: is also an input; choose another name for the output")


def unused_name(path: Path) -> Path:
    """`path`, or else NAME-1.EXT and so on."""
    others = (path.with_name(f"{path.stem}-{n}{path.suffix}") for n in itertools.count(1))
    return next(it for it in itertools.chain([path], others) if not os.path.lexists(it))


def file_state(path: Path) -> tuple[int, ...]:
    """Differs once the file has been changed or replaced. Empty if there is none."""
    with suppress(FileNotFoundError, NotADirectoryError):
        status = path.stat()
        return status.st_ino, status.st_size, status.st_mtime_ns
    return ()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a file to write, which takes the place of `path` if the block succeeds."""
    target = path.resolve()
    try:
        with tempfile.TemporaryDirectory(prefix=".downshift-", dir=target.parent) as folder:
            draft = Path(folder, "draft")
            yield draft
            with draft.open("rb") as file:
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    except OSError as error:
        if error.filename and not str(error.filename).startswith(f"{target.parent}/.downshift-"):
            raise
        raise UserError(f"{path}: cannot be written: {error.strerror}") from error
