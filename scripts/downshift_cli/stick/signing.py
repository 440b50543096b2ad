"""Signs the loaders for Secure Boot."""

import getpass
import re
import struct
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from ..errors import UserError
from ..output import check_input
from ..tools import find_tool
from .contents import LOADERS

PE_HEADER_POINTER = 0x3c
OPTIONAL_HEADER = 24
# Where the optional header gives the certificate table's size, by its magic: PE32 and PE32+.
CERTIFICATE_SIZE = {0x10b: 132, 0x20b: 148}


def is_signed(program: bytes) -> bool:
    try:
        header = struct.unpack_from("<I", program, PE_HEADER_POINTER)[0] + OPTIONAL_HEADER
        magic, = struct.unpack_from("<H", program, header)
        return bool(struct.unpack_from("<I", program, header + CERTIFICATE_SIZE[magic])[0])
    except (struct.error, KeyError):
        return False


def _passphrase(key: Path) -> str:
    """Asked once, for both loaders."""
    if b"ENCRYPTED" not in key.read_bytes():
        return ""
    if sys.stdin and not sys.stdin.isatty():
        return sys.stdin.readline()
    with suppress(EOFError):
        return getpass.getpass(f"Passphrase for {key}: ") + "\n"
    return ""


def sign_loaders(files: dict[str, Path], key: Path, certificate: Path,
                 scratch: Path) -> dict[str, Path]:
    """Returns the signed copies, by their place on the stick."""
    sbsign = find_tool("sbsign", "sbsigntool")
    for path in (key, certificate):
        check_input(path)
    passphrase = _passphrase(key)
    signed = {name: scratch / f"signed-{Path(name).name}" for name in LOADERS}
    for name, copy in signed.items():
        # With no terminal, it takes the passphrase from its input.
        result = subprocess.run(
            [sbsign, "--key", key, "--cert", certificate, "--output", copy, files[name].absolute()],
            input=passphrase, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace",
            start_new_session=True)
        if result.returncode and re.search("(?s)pass phrase.*Can't load key", result.stdout):
            raise UserError(f"{key}: wrong or no passphrase; type it, or pipe it in")
        if result.returncode:
            cause = result.stdout.removeprefix("Enter PEM pass phrase:").strip().partition("\n")[0]
            raise UserError(f"{key}: cannot sign with it and {certificate} ({cause}); "
                            "give a PEM key and its own PEM certificate")
    return signed
