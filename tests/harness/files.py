"""Files on the host and on sticks, for the tests of the command."""

import os
import subprocess
import zipfile
from pathlib import Path

from .media import ENVIRONMENT

BOOT_SECTOR = b"\xeb\xfe".ljust(510, b"\0") + b"\x55\xaa"


def output_of(*words):
    return subprocess.run(words, env=ENVIRONMENT, check=True, capture_output=True).stdout


def on_stick(stick, name):
    return output_of("mtype", "-i", f"{stick}@@1M", f"::{name}")


def write(path, content, size=None):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    os.truncate(path, size or len(content))
    return path


def write_tree(folder, files):
    for name, content in files.items():
        write(Path(folder, name), content)


def read_tree(folder):
    return {str(path.relative_to(folder)): path.read_bytes()
            for path in Path(folder).rglob("*") if path.is_file()}


def write_zip(path, files):
    """A name may be a ZipInfo."""
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path
