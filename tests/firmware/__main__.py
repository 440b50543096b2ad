"""Copies the distribution's OVMF, with changes that save time in every boot.

It does not look for a TPM, for which QEMU would keep it waiting 1.5 s, and has less to unpack and
start. And it has been started once, so it finds its variables in place, as on a real machine.
"""

import shutil
import sys
import tempfile
from pathlib import Path

from downshift_cli.machine import ovmf
from harness import Session

from .volumes import without_modules

UNUSED = """Tcg2ConfigPei TcgPei Tcg2Pei Tcg2PlatformPei TcgDxe Tcg2Dxe Tcg2PlatformDxe
    Tcg2ConfigDxe SecureBootConfigDxe TlsDxe TlsAuthConfigDxe DnsDxe HttpDxe HttpUtilitiesDxe
    HttpBootDxe IScsiDxe Dhcp6Dxe Ip6Dxe Udp6Dxe Mtftp6Dxe TcpDxe VlanConfigDxe tftpDynamicCommand
    httpDynamicCommand EbcDxe RamDiskDxe UdfDxe VirtioFsDxe""".split()

code, variables = map(Path, sys.argv[1:])
stock = ovmf.find_firmware("x64")
code.write_bytes(without_modules(stock.code.read_bytes(), UNUSED))

with tempfile.NamedTemporaryFile() as blank:
    blank.truncate(1 << 20)
    with Session.on_ovmf(blank.name, firmware=ovmf.Firmware(code, stock.variables, False)) as pc:
        pc.wait_for("BdsDxe: starting")
        pc.qmp.execute("stop")
        shutil.copyfile(pc.folder / "flash.fd", variables)
