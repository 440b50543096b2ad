"""The files that the user names: programs, folders and zips."""

import calendar
import os
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ..containers import zips
from ..errors import UserError, note
from ..output import check_input, unused_name
from ..stick.fat import folded
from .choice import PROGRAM_ENDINGS

LARGEST_ZIP = 1 << 32  # unpacked
DEEPEST = 32  # folders; no path of DOS's is as deep


@dataclass
class Item:
    """A file, or a folder of more."""

    home: Path  # where changes to it belong
    content: Path | None = None  # None for a folder
    children: dict[str, "Item"] = field(default_factory=dict)
    spellings: dict[str, str] = field(default_factory=dict)  # the children's, by their folded name


def _is_hidden(name: str) -> bool:
    return name.startswith(".") or name == "__MACOSX"


def _add(folder: Item, name: str, item: Item, subject: str) -> None:
    if other := folder.spellings.get(folded(name)):
        raise UserError(f"{subject}: DOS cannot tell it from {other} beside it; rename one of them")
    folder.children[name], folder.spellings[folded(name)] = item, name


def _from_folder(path: Path, spared: list[Path], depth: int = 0) -> Item:
    if depth > DEEPEST:
        raise UserError(f"{path}: lies too deep for DOS; move it up")
    folder = Item(path)
    for child in sorted(path.iterdir()):
        if _is_hidden(child.name):
            continue
        if child.is_symlink() or not (child.is_dir() or child.is_file()):
            note(f"{child}: left out, as it is a link, a device or a pipe")
        elif child.is_dir():
            _add(folder, child.name, _from_folder(child, spared, depth + 1), str(child))
        elif not any(child.samefile(other) for other in spared):
            _add(folder, child.name, Item(child, child), str(child))
    return folder


def _from_zip(path: Path, scratch: Path) -> Item:
    unpacked = Path(tempfile.mkdtemp(dir=scratch))
    root = Item(unused_name(path.with_name(f"{path.stem}-changed")))
    with zips.opened(path) as archive:
        if sum(member.file_size for member in archive.infolist()) >= LARGEST_ZIP:
            raise UserError(f"{path}: unpacks to 4 GiB or more; unpack it, and name a folder")
        for number, member in enumerate(archive.infolist()):
            parts, subject = zips.parts_of(archive, member), f"{path}: {member.filename}"
            if len(parts) > DEEPEST:
                raise UserError(f"{subject}: lies too deep for DOS")
            if not parts or any(map(_is_hidden, parts)):
                continue
            is_folder, folder = member.filename.endswith(("/", "\\")), root
            for part in parts if is_folder else parts[:-1]:
                if part not in folder.children or folder.children[part].content:
                    _add(folder, part, Item(folder.home / part), subject)
                folder = folder.children[part]
            if not is_folder:
                content = unpacked / str(number)
                zips.extract(archive, member, content)
                with suppress(ValueError):  # a date of all zeros
                    os.utime(content, (calendar.timegm((*member.date_time, 0, 0, 0)),) * 2)
                _add(folder, parts[-1], Item(folder.home / parts[-1], content), subject)
    if not root.children:
        raise UserError(f"{path}: holds no files")
    first, *others = root.children.values()
    return root if others or first.content else first


def _from_program(path: Path) -> Item:
    if path.suffix.lower() not in PROGRAM_ENDINGS:
        raise UserError(f"{path}: --dos takes an .EXE, .COM or .BAT file, a folder or a zip; "
                        "leave it out to boot this file, or pass the file with --add")
    folder = Item(path.parent)
    _add(folder, path.name, Item(path, path), str(path))
    return folder


def collect(payload: Path | None, added: Iterable[Path], spared: list[Path], scratch: Path) -> Item:
    """The drive's root. `spared` are files to leave out of folders."""
    if not payload:
        root = Item(Path("."))
    elif payload.is_dir():
        root = _from_folder(payload, spared)
    else:
        check_input(payload)
        root = _from_zip(payload, scratch) if zips.is_zip(payload) else _from_program(payload)
    for path in added:
        if path.is_dir():
            _add(root, Path(os.path.abspath(path)).name, _from_folder(path, spared), str(path))
            continue
        check_input(path)
        known = root.children.get(path.name)
        if not (known and known.content and known.content.samefile(path)):
            _add(root, path.name, Item(path, path), str(path))
    return root
