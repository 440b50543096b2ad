"""Finds the UEFI firmware where the distributions put it."""

from dataclasses import dataclass
from pathlib import Path

from ..errors import UserError
from ..output import check_input

SHARE = Path("/usr/share")
# Code and variable store, which must come from one build.
PLACES = {
    "x64": (
        ("OVMF/OVMF_CODE.fd", "OVMF/OVMF_VARS.fd"),  # Debian 12, Ubuntu 22.04
        ("OVMF/OVMF_CODE_4M.fd", "OVMF/OVMF_VARS_4M.fd"),  # later Debian and Ubuntu
        ("edk2/ovmf/OVMF_CODE.fd", "edk2/ovmf/OVMF_VARS.fd"),  # Fedora
        ("edk2/x64/OVMF_CODE.4m.fd", "edk2/x64/OVMF_VARS.4m.fd"),  # Arch
        ("edk2/x64/OVMF_CODE.fd", "edk2/x64/OVMF_VARS.fd"),  # earlier Arch
    ),
    "ia32": (
        ("OVMF/OVMF32_CODE_4M.fd", "OVMF/OVMF32_VARS_4M.fd"),
        ("OVMF/OVMF32_CODE_4M.secboot.fd", "OVMF/OVMF32_VARS_4M.fd"),
        ("edk2/ovmf-ia32/OVMF_CODE.fd", "edk2/ovmf-ia32/OVMF_VARS.fd"),
        ("edk2/ia32/OVMF_CODE.4m.fd", "edk2/ia32/OVMF_VARS.4m.fd"),
    ),
    "secure-boot": (
        ("OVMF/OVMF_CODE_4M.secboot.fd", "OVMF/OVMF_VARS_4M.snakeoil.fd"),
        ("OVMF/OVMF_CODE_4M.snakeoil.fd", "OVMF/OVMF_VARS_4M.snakeoil.fd"),
    ),
}
PACKAGES = {"x64": "ovmf (edk2-ovmf on Fedora and Arch)", "ia32": "ovmf-ia32",
            "secure-boot": "Debian's or Ubuntu's ovmf"}


@dataclass
class Firmware:
    code: Path
    variables: Path | None  # None if `code` holds them too
    needs_smm: bool


def find_firmware(flavour: str, code: Path | None = None, variables: Path | None = None,
                  share: Path = SHARE) -> Firmware:
    for path in filter(None, (code, variables)):
        check_input(path)
    if not code:
        for code_name, variables_name in PLACES[flavour]:
            if (share / code_name).is_file() and (share / variables_name).is_file():
                code, variables = share / code_name, variables or share / variables_name
                break
        else:
            raise UserError(f"no OVMF firmware for {flavour} under {share}; install "
                            f"{PACKAGES[flavour]}, or give --ovmf-code and --ovmf-vars")
    return Firmware(code, variables, flavour == "secure-boot" or "secboot" in code.resolve().name)
