"""The user's files under the names that DOS sees."""

from dataclasses import dataclass, field
from pathlib import Path

from ..errors import UserError, note
from ..stick.contents import check_size
from ..stick.fat import folded
from .short_names import shorten
from .sources import Item

LOADERS_FOLDER = "EFI"
LONGEST_FOLDER_PATH = 63


@dataclass
class Drive:
    """Every key is a path from the stick's root, with slashes."""

    files: dict[str, Path] = field(default_factory=dict)
    folders: list[str] = field(default_factory=list)
    homes: dict[str, Path] = field(default_factory=dict)  # of both, and of the root, which is ""
    spellings: dict[str, str] = field(default_factory=dict)  # the user's

    def renamed(self) -> dict[str, str]:
        return {path: spelling for path, spelling in self.spellings.items()
                if path.rpartition("/")[2] != spelling.rpartition("/")[2].upper()}

    def find(self, spelling: str) -> str | None:
        wanted = folded(spelling.replace("\\", "/").removeprefix("./").lstrip("/"))
        return next((path for path in self.files
                     if wanted in (folded(path), folded(self.spellings[path]))), None)


def _enter(drive: Drive, folder: Item, prefix: str, spelt: str) -> None:
    for name, short in shorten(folder.children).items():
        item, path = folder.children[name], prefix + short
        if path == LOADERS_FOLDER:
            note(f"{name}: left out, as the stick has its own {LOADERS_FOLDER} folder")
            continue
        drive.homes[path], drive.spellings[path] = item.home, spelt + name
        if item.content:
            check_size(item.content)
            drive.files[path] = item.content
        elif len(path) > LONGEST_FOLDER_PATH:
            raise UserError(f"{spelt}{name}: lies too deep for DOS, whose folder paths have "
                            f"{LONGEST_FOLDER_PATH} characters; move it up")
        else:
            drive.folders.append(path)
            _enter(drive, item, f"{path}/", f"{spelt}{name}/")


def lay_out(root: Item) -> Drive:
    drive = Drive(homes={"": root.home})
    _enter(drive, root, "", "")
    return drive
