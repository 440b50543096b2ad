"""Brings back what DOS wrote. No file of the user's is deleted, or replaced unless DOS had it."""

import filecmp
import hashlib
import os
import shutil
from pathlib import Path

from ..errors import UserError, describe, note
from ..output import file_state, replacing, unused_name
from ..stick.contents import FOLDER
from ..stick.fat import fitted
from ..stick.loan import keep_aside
from ..stick.volume import Volume
from .tool import Tool

BLOCK = 1 << 20
NOT_FROM_DOS = {"NVVARS", f"{FOLDER}/DOWNSHIFT.LOG"}  # the firmware's, and the loader's
NAMES_SHOWN = 5


def _digest(path: Path) -> bytes:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(BLOCK):
            digest.update(block)
    return digest.digest()


def _some(names: list[str]) -> str:
    more = f" and {len(names) - NAMES_SHOWN} more" if len(names) > NAMES_SHOWN else ""
    return ", ".join(names[:NAMES_SHOWN]) + more


class Changes:
    def __init__(self, tool: Tool, volume: Volume) -> None:
        """Make it before the machine starts."""
        self._volume, self._keeps = volume, tool.keeps_changes
        self._homes = dict(tool.drive.homes)
        self._digests = {name: _digest(path) for name, path in tool.drive.files.items()}
        self._states = {name: file_state(self._homes[name]) for name in self._digests}
        self._own = {name.upper() for name in tool.contents.files} - set(self._digests)
        home = next(folder for folder in (self._homes[""], *self._homes[""].absolute().parents)
                    if folder.exists())
        if self._keeps and not os.access(home, os.W_OK):
            raise UserError(f"{home}: writable = yes, but this folder is read-only; run a copy, "
                            "or set writable = no")

    def _home_of(self, name: str) -> Path:
        """The names come from a disk that any program could write, so they are made harmless."""
        if name.upper() in self._homes:
            return self._homes[name.upper()]
        parent, _, last = name.rpartition("/")
        last = fitted(last or "_")
        return self._folder_for(parent) / ("_" + last[1:] if last.startswith(".") else last)

    def _folder_for(self, name: str) -> Path:
        path = self._home_of(name)
        if name.upper() not in self._homes or not path.is_dir():
            if path.is_symlink() or path.exists() and not path.is_dir():
                path = unused_name(path)
            path.mkdir(parents=True, exist_ok=True)
            self._homes[name.upper()] = path
        return path

    def _save(self, name: str, copy: Path) -> Path:
        target = self._home_of(name)
        if target.is_file() and filecmp.cmp(copy, target, shallow=False):
            return target
        if os.path.lexists(target):
            was_lent = self._states.get(name.upper()) == file_state(target) != ()
            if not was_lent or not os.access(target, os.W_OK):
                wanted, target = target, unused_name(target)
                note(f"{wanted} stays as it is; DOS's version is {target}")
        target.parent.mkdir(parents=True, exist_ok=True)
        with replacing(target) as draft:
            shutil.copyfile(copy, draft)
        return target

    def _bring(self, names: list[str], copy: Path) -> tuple[list[str], list[str]]:
        """The changed files, and what went wrong. One failure does not hold up the others."""
        changed, failures = [], []
        for name in names:
            try:
                self._volume.get(name, copy)
                if _digest(copy) != self._digests.get(name.upper()):
                    changed.append(str(self._save(name, copy)) if self._keeps else name)
            except (UserError, OSError) as error:
                failures.append(describe(error))
        return changed, failures

    def _give_back(self, scratch: Path) -> None:
        names = [name for name in self._volume.names()
                 if name.upper() not in self._own | NOT_FROM_DOS]
        changed, failures = self._bring(names, scratch / "returned")
        if changed:
            note(f"saved {_some(changed)}" if self._keeps else
                 f"DOS wrote {_some(changed)}; --set writable=yes would keep that. "
                 "Without it, a stick from `image` refuses the write, and DOS stops to ask")
        if not self._keeps:
            return
        if gone := sorted(set(self._digests) - {name.upper() for name in names}):
            note(f"DOS deleted or renamed {_some(gone)}; yours stay")
        if failures:
            raise UserError(failures[0])
        for folder in self._volume.folders():
            if folder.upper() not in self._homes and folder.upper() not in ("EFI", FOLDER):
                self._folder_for(folder)

    def give_back(self, scratch: Path) -> None:
        try:
            self._give_back(scratch)
        except (UserError, OSError) as error:
            if self._keeps:
                cause = describe(error)
                kept = keep_aside(self._volume.image, Path("stick.img"))
                raise UserError(f"{cause}; the stick with DOS's files is kept in {kept}") from error
