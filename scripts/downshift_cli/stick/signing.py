"""Signs the loaders for Secure Boot."""

import subprocess
from pathlib import Path

from ..errors import UserError
from ..tools import find_tool
from .contents import LOADERS


def sign_loaders(files: dict[str, Path], key: Path, certificate: Path,
                 scratch: Path) -> dict[str, Path]:
    """Returns the signed copies, by their place on the stick."""
    sbsign = find_tool("sbsign", "sbsigntool")
    for path in (key, certificate):
        path.open("rb").close()
    signed = {name: scratch / f"signed-{Path(name).name}" for name in LOADERS}
    for name, copy in signed.items():
        result = subprocess.run(
            [sbsign, "--key", key, "--cert", certificate, "--output", copy, files[name].absolute()],
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
        if result.returncode:
            cause = result.stdout.strip().partition("\n")[0]
            raise UserError(f"{key}: cannot sign with it and {certificate} ({cause}); "
                            "give a PEM key and its own PEM certificate")
    return signed
