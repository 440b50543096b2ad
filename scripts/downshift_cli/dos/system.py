"""The stick's own copy of the user's DOS, set to start the tool and nothing else."""

import shutil
from dataclasses import dataclass
from pathlib import Path

from ..containers import raw, zips
from ..errors import UserError
from ..stick import partitions
from ..stick.volume import Volume
from . import batch, config_sys
from .choice import WHERE_TO_GET_ONE
from .command import CODE_PAGE

SHELL = "COMMAND.COM"
STARTUP = "AUTOEXEC.BAT"
FREEDOS_STARTUP = "FDAUTO.BAT"
PROGRAM_FOLDERS = ("FREEDOS/BIN", "FDOS/BIN", "FDOS", "SVARDOS/BIN", "SVARDOS", "DOS", "BIN")
FREEDOS_FLOPPY = "144m/x86boot.img"  # among the many of its Floppy Edition


@dataclass
class System:
    image: Path
    is_floppy: bool


def _unzipped(dos: Path, scratch: Path) -> Path:
    with zips.opened(dos) as archive:
        images = zips.images_in(archive)
        images = [it for it in images if it.filename.lower().endswith(FREEDOS_FLOPPY)] or images
        if len(images) != 1:
            raise UserError(f"{dos}: holds {len(images)} disk images; unpack it, and name the one "
                            "that boots")
        zips.extract(archive, images[0], scratch / "unzipped-dos")
    return scratch / "unzipped-dos"


def _find_volume(image: Path, dos: Path) -> tuple[Volume, list[str]]:
    for offset in (0, *partitions.offsets(image)):
        volume = Volume(image, offset)
        if volume.has_files() and (names := [name.upper() for name in volume.names()]):
            return volume, names
    raise UserError(f"{dos}: is no floppy or hard-disk image of a DOS; {WHERE_TO_GET_ONE}")


def _find_shell(names: list[str], configs: dict[str, str], dos: Path) -> str:
    named = [shell for text in configs.values() for shell in config_sys.shells_in(text)]
    for name in (*named, *sorted(names, key=len)):
        if name in names and name.rpartition("/")[2] == SHELL:
            return name
    raise UserError(f"{dos}: has no {SHELL}, so it is no DOS boot disk; {WHERE_TO_GET_ONE}")


def _startup_files(volume: Volume, names: list[str], dos: Path) -> dict[str, bytes]:
    configs = {name: (volume.read(name) or b"").decode(CODE_PAGE)
               for name in config_sys.NAMES if name in names} or {config_sys.NAMES[-1]: ""}
    shell, drive = _find_shell(names, configs, dos), "C:" if volume.offset else "A:"
    present = {name.rpartition("/")[0] for name in names}
    folders = ["", shell.rpartition("/")[0], *(it for it in PROGRAM_FOLDERS if it in present)]
    path = [drive + batch.dos_path(folder) for folder in dict.fromkeys(folders)]
    shell = drive + batch.dos_path(shell)
    rewritten = {name: config_sys.rewritten(text, shell) for name, text in configs.items()}
    old_startup = b"\n".join(volume.read(name) or b"" for name in (STARTUP, FREEDOS_STARTUP)
                             if name in names).decode(CODE_PAGE)
    blaster = batch.blaster_lines(["\n".join(lines) for lines in rewritten.values()], old_startup)
    return {STARTUP: batch.autoexec(shell, path, blaster)} | {
        name: batch.as_text(lines) for name, lines in rewritten.items()}


def prepare(dos: Path, scratch: Path) -> System:
    image = scratch / "dos-copy"
    source = _unzipped(dos, scratch) if zips.is_zip(dos) else dos
    shutil.copyfile(raw.plain(source, scratch, also_gzip=True), image)
    volume, names = _find_volume(image, dos)
    files = _startup_files(volume, names, dos)
    for name in {*files, FREEDOS_STARTUP}.intersection(names):
        volume.remove(name)
    for name, text in files.items():
        (scratch / name).write_bytes(text)
        try:
            volume.put(name, scratch / name)
        except UserError as error:
            raise UserError(f"{dos}: has no room for a new {name}; delete a file in a copy of it "
                            "with mdel") from error
    return System(image, not volume.offset)
