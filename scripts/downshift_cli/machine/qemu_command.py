"""QEMU's command line. The user's options come last, where they override ours."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from ..errors import UserError
from ..tools import find_tool
from .ovmf import Firmware

MEMORY = "256M"
KVM_DEVICE = Path("/dev/kvm")
CPU_INFO = Path("/proc/cpuinfo")
VIRTUALISATION_FLAGS = {"vmx", "svm"}
KVM_CHOICE = re.compile(r"(^|accel=)kvm($|[,:])")
WINDOWS = ("gtk", "sdl")
# For suspend to RAM, OVMF would keep memory at 8 MiB, and DOS's extended memory would end there.
NO_SUSPEND = ("-global", "ICH9-LPC.disable_s3=1", "-global", "PIIX4_PM.disable_s3=1")
STICK = "drive=stick,bootindex=0"
BUSES = {
    "xhci": ("qemu-xhci,id=xhci", f"usb-storage,bus=xhci.0,{STICK}"),
    "ehci": ("usb-ehci,id=ehci", f"usb-storage,bus=ehci.0,{STICK}"),
    "ahci": ("ahci,id=ahci", f"ide-hd,bus=ahci.0,{STICK}"),
    "nvme": (f"nvme,serial=downshift,{STICK}",),
    "virtio": (f"virtio-blk-pci,{STICK}",),
}


def file_option(path: Path, key: str = "file") -> str:
    """Absolute, so that no name reads as a protocol; a doubled comma stands for itself."""
    return f"{key}=" + str(path.absolute()).replace(",", ",,")


def gives(options: list[str], *names: str) -> bool:
    """QEMU takes an option with one dash or two."""
    return any(word.startswith("-") and word.lstrip("-") in names for word in options)


def has_kvm(device: Path = KVM_DEVICE, cpu_info: Path = CPU_INFO) -> bool:
    """Some cloud machines have a KVM with no hardware behind it (PVM), which cannot run OVMF."""
    try:
        flags = cpu_info.read_text(errors="replace").split()
    except OSError:
        return False
    return os.access(device, os.R_OK | os.W_OK) and not VIRTUALISATION_FLAGS.isdisjoint(flags)


def accelerator(options: list[str], try_kvm: bool) -> list[str]:
    if gives(options, "accel", "enable-kvm") or any("accel=" in word for word in options):
        return []
    return ["-accel", "kvm", "-accel", "tcg"] if try_kvm else ["-accel", "tcg"]


def asks_for_kvm(options: list[str]) -> bool:
    return gives(options, "enable-kvm") or any(KVM_CHOICE.search(word) for word in options)


def display(qemu: str, options: list[str], gui: bool) -> list[str]:
    """Named outright, since a QEMU that has no window would start a VNC server."""
    if not gui or gives(options, "display"):
        return ["-display", "none"]
    offered = subprocess.run([qemu, "-display", "help"], capture_output=True).stdout.split()
    for kind in WINDOWS:
        if kind.encode() in offered:
            return ["-display", kind]
    raise UserError("--gui: this QEMU cannot open a window; install the qemu-system-gui package")


def _flash(firmware: Firmware, scratch: Path) -> list[str]:
    # With no flash to write to, OVMF would save its variables in a file on the stick.
    store = scratch / "flash.fd"
    shutil.copyfile(firmware.variables or firmware.code, store)
    words = ["-drive", f"if=pflash,format=raw,{file_option(store)},cache=unsafe"]
    if firmware.variables:
        words[:0] = ["-drive", f"if=pflash,format=raw,{file_option(firmware.code)},readonly=on"]
    if firmware.needs_smm:
        words += ["-M", "smm=on", "-global", "driver=cfi.pflash01,property=secure,value=on"]
        # Or the firmware would keep 128 KiB at 30000h, in the middle of conventional memory.
        words += ["-global", "mch.smbase-smram=off"]
    return words


def uefi_machine(firmware: Firmware, stick: Path, bus: str, scratch: Path,
                 keeps_stick: bool = False) -> list[str]:
    """A PC with no network that boots the stick. With `keeps_stick`, writes go elsewhere."""
    snapshot = ",snapshot=on" if keeps_stick else ""
    return [
        find_tool("qemu-system-x86_64", "qemu-system-x86"),
        "-M", "q35", "-m", MEMORY, "-nic", "none", "-boot", "menu=on,splash-time=0",
        *_flash(firmware, scratch), *NO_SUSPEND,
        "-drive", f"if=none,id=stick,format=raw,{file_option(stick)},cache=unsafe{snapshot}",
        *(word for device in BUSES[bus] for word in ("-device", device)),
    ]
