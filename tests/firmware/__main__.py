"""Copies the distribution's OVMF, with two changes that save time in every boot.

It does not look for a TPM, for which QEMU would keep it waiting 1.5 s. And it has been started
once, so it finds its variables in place, as firmware does on a real machine.
"""

import shutil
import sys
import tempfile
from pathlib import Path

from downshift_cli.machine import ovmf
from harness import Session

from .volumes import without_module

code, variables = map(Path, sys.argv[1:])
stock = ovmf.find_firmware("x64")
code.write_bytes(without_module(stock.code.read_bytes(), "Tcg2ConfigPei"))

with tempfile.NamedTemporaryFile() as blank:
    blank.truncate(1 << 20)
    with Session.on_ovmf(blank.name, firmware=ovmf.Firmware(code, stock.variables, False)) as pc:
        pc.wait_for("BdsDxe: starting")
        pc.qmp.execute("stop")
        shutil.copyfile(pc.folder / "flash.fd", variables)
