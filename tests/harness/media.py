"""FAT volumes made with mtools, for tests that need a layout of their own."""

import os
import subprocess
from pathlib import Path

# mtools reads names in the locale's encoding.
ENVIRONMENT = {**os.environ, "LC_ALL": "C.UTF-8", "PATH": os.environ["PATH"] + ":/usr/sbin:/sbin"}


def tool(*words, stdin=b""):
    subprocess.run([str(word) for word in words], input=stdin, env=ENVIRONMENT, check=True)


def as_bytes(content):
    if isinstance(content, Path):
        return content.read_bytes()
    return content.encode() if isinstance(content, str) else content


def copy_in(volume, files):
    """`volume` is what mtools takes after -i. `files` maps paths to text, bytes or a Path."""
    folders = {str(folder) for name in files for folder in Path(name).parents} - {"."}
    for folder in sorted(folders):
        tool("mmd", "-i", volume, f"::{folder}")
    for name, content in files.items():
        tool("mcopy", "-i", volume, "-", f"::{name}", stdin=as_bytes(content))


def make_floppy(path, files, kib=1440):
    tool("mformat", "-C", "-f", kib, "-i", path, "::")
    copy_in(path, files)
    return path


def make_disk(path, files, cylinders=32, heads=16, per_track=63):
    """One active partition from the second track on, as DOS makes it. The MBR has no code."""
    sectors = cylinders * heads * per_track - per_track
    last = cylinders - 1
    entry = bytes([0x80, 1, 1, 0, 6, heads - 1, per_track | last >> 8 << 6, last & 0xff])
    entry += per_track.to_bytes(4, "little") + sectors.to_bytes(4, "little")
    path.write_bytes((bytes(446) + entry).ljust(510, b"\0") + b"\x55\xaa")
    os.truncate(path, (per_track + sectors) * 512)
    volume = f"{path}@@{per_track * 512}"
    tool("mformat", "-T", sectors, "-h", heads, "-s", per_track, "-H", per_track,
         "-i", volume, "::")
    copy_in(volume, files)
    return path


def overwrite(path, offset, data):
    with path.open("r+b") as file:
        file.seek(offset)
        file.write(data)
