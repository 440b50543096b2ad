"""image --into: a stick that is in use already, through the folder where it is mounted."""

import filecmp
import os
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .. import interrupts
from ..errors import UserError, note
from ..output import unused_name
from .contents import LOADERS, NOTICES, SETTINGS
from .existing import LOADER_MARK, NOTEPAD_SETTINGS
from .fat import folded

MOUNTS = Path("/proc/self/mounts")
DOS_KERNELS = ("KERNEL.SYS", "IO.SYS", "IBMBIO.COM", "DRBIO.SYS")


@dataclass
class MountedStick:
    root: Path

    def check(self) -> None:
        if not self.root.is_dir():
            raise UserError(f"{self.root}: is not a folder; mount the stick, and name its folder")
        if not os.access(self.root, os.W_OK):
            raise UserError(f"{self.root}: cannot be written; mount it for writing")

    def is_fat_root(self) -> bool:
        point = str(self.root.resolve()).replace("\\", r"\134").replace(" ", r"\040")
        lines = MOUNTS.read_text(errors="surrogateescape").splitlines() if MOUNTS.exists() else []
        return any(fields[1] == point and fields[2] == "vfat"
                   for fields in (line.split(" ") for line in lines))

    def path_of(self, name: str) -> Path:
        """In the spelling that is there already."""
        path = self.root
        for part in name.split("/"):
            if path.exists() and not path.is_dir():
                raise UserError(f"{path}: is a file, where a folder has to be; rename it")
            siblings = sorted(path.iterdir()) if path.exists() else []
            path = next((it for it in siblings if folded(it.name) == folded(part)), path / part)
            if path.is_symlink():
                raise UserError(f"{path}: is a link, which a FAT stick cannot have")
        return path

    def boots_dos(self) -> bool:
        return any(self.path_of(kernel).is_file() for kernel in DOS_KERNELS)

    def settings(self) -> Path | None:
        paths = map(self.path_of, (SETTINGS, NOTEPAD_SETTINGS))
        return next((path for path in paths if path.is_file()), None)

    def _is_built(self, name: str) -> bool:
        """A file that every Downshift brings, so that nothing is lost with it."""
        return name == NOTICES or name in LOADERS and LOADER_MARK in self.path_of(name).read_bytes()

    def _pending(self, files: dict[str, Path], own: set[str], may_replace: bool) -> list[str]:
        pending = []
        for name, source in files.items():
            target = self.path_of(name)
            if target.is_dir():
                raise UserError(f"{target}: is a folder, where a file has to be; rename it")
            if target.exists() and (source.samefile(target)
                                    or filecmp.cmp(source, target, shallow=False)):
                continue
            if target.exists() and not (may_replace or name in own or self._is_built(name)):
                what = "another system's loader" if name in LOADERS else "there already"
                raise UserError(f"{target}: is {what}; --replace puts it aside under a new name")
            pending.append(name)
        return pending

    def _move_in(self, name: str, draft: Path) -> None:
        target = self.path_of(name)
        target.parent.mkdir(parents=True, exist_ok=True)
        if target.exists() and not self._is_built(name):
            note(f"the earlier {target.name} is now {target.rename(unused_name(target))}")
        draft.replace(target)

    def write(self, files: dict[str, Path], folders: list[str], own: set[str],
              may_replace: bool) -> None:
        """All is copied before anything is renamed. `own` may be put aside unasked."""
        pending = self._pending(files, own, may_replace)
        needed = sum(files[name].stat().st_size for name in pending)
        if needed > (free := shutil.disk_usage(self.root).free):
            raise UserError(f"{self.root}: has {free} bytes free, but {needed} are needed")
        with tempfile.TemporaryDirectory(prefix=".downshift-", dir=self.root) as drafts:
            for number, name in enumerate(pending):
                with files[name].open("rb") as source, open(f"{drafts}/{number}", "wb") as draft:
                    shutil.copyfileobj(source, draft)
                    draft.flush()
                    os.fsync(draft.fileno())
            with interrupts.postponed():
                for folder in folders:
                    self.path_of(folder).mkdir(parents=True, exist_ok=True)
                for number, name in enumerate(pending):
                    self._move_in(name, Path(drafts, str(number)))
