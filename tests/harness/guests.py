"""Builds the small programs that the tests boot."""

import atexit
import functools
import shutil
import subprocess
import tempfile
from pathlib import Path

from .command import ROOT, downshift

GUESTS = ROOT / "tests/guests"
COM_ORIGIN = 0x100
BOOT_SECTOR_ORIGIN = 0x7c00


@functools.cache
def build_guest(*names, boot_sector=False, flags=()):
    """Builds sources, named from tests/guests/ or by a full path, and returns the payload.

    C goes through `downshift cc` and gives NAME.com. Assembler alone is linked flat, from the
    start of .text: as NAME.com at 100h, or as NAME.bin at 7C00h with boot_sector=True (the source
    supplies the signature). `flags` is a tuple for the compiler, such as ("-DCOUNT=3",).
    The result is shared between tests: copy it before changing it.
    """
    sources = [GUESTS / name for name in names]
    folder = Path(tempfile.mkdtemp(prefix="guest-"))
    atexit.register(shutil.rmtree, folder)
    payload = folder / (sources[0].stem + (".bin" if boot_sector else ".com"))
    if any(source.suffix == ".c" for source in sources):
        result = downshift("cc", *flags, *sources, "-o", payload)
        assert result.code == 0, result.errors
        return payload

    origin = BOOT_SECTOR_ORIGIN if boot_sector else COM_ORIGIN
    elf = payload.with_suffix(".elf")
    subprocess.run(["gcc", "-m32", "-g", "-nostdlib", "-static", f"-I{ROOT}/include", *flags,
                    f"-Wl,-N,-Ttext={origin:#x},-e{origin:#x},--build-id=none",
                    "-Wl,--no-warn-rwx-segments",
                    *sources, "-o", elf], check=True)
    subprocess.run(["objcopy", "-O", "binary", "-R", ".note*", elf, payload], check=True)
    return payload
