"""The command lines of the contestants. All are the same PC."""

import itertools
import struct
import subprocess
import sys
from pathlib import Path

from downshift_cli.machine import ovmf, qemu_command

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
GUESTS = BUILD / "bench"
MEMDISK = Path("/usr/lib/syslinux/memdisk")
SECTOR_SIZE = 512
VGA = ["-vga", "std"]
RAMFB = ["-vga", "none", "-device", "ramfb"]


class Machines:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._numbers = itertools.count()

    def _new_folder(self) -> Path:
        folder = self._folder / str(next(self._numbers))
        folder.mkdir()
        return folder

    def disk(self, guest: str, size: int) -> Path:
        """The guest in the first sector; each of the others starts with its number."""
        path = self._new_folder() / "payload.img"
        with path.open("wb") as image:
            image.write((GUESTS / guest).read_bytes())
            for number in range(1, size // SECTOR_SIZE):
                image.write(struct.pack("<I", number).ljust(SECTOR_SIZE, b"."))
        return path

    def _stick(self, *words: str | Path) -> Path:
        stick = self._new_folder() / "stick.img"
        subprocess.run([sys.executable, ROOT / "scripts/downshift", "image", *words, "-o", stick],
                       check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        return stick

    @staticmethod
    def _uefi(stick: Path) -> list[str]:
        return qemu_command.uefi_machine(ovmf.find_firmware("x64"), stick, "xhci", stick.parent)

    def downshift(self, payload: Path | None, *settings: str) -> list[str]:
        """With no serial console, as the baselines have none."""
        words = [word for each in ("serial=off", *settings) for word in ("--set", each)]
        return self._uefi(self._stick(*([payload] if payload else []), *words))

    def floor(self, application: str, payload: Path | None = None) -> list[str]:
        stick = self._stick("--add", payload) if payload else self._stick()
        subprocess.run(["mcopy", "-o", "-i", f"{stick}@@1M", GUESTS / application,
                        "::EFI/BOOT/BOOTX64.EFI"], check=True)
        return self._uefi(stick)

    @staticmethod
    def virtio_disk(image: Path) -> list[str]:
        return ["-drive", f"if=none,id=disk,format=raw,{qemu_command.file_option(image)}",
                "-device", "virtio-blk-pci,drive=disk"]

    @staticmethod
    def _seabios() -> list[str]:
        return ["qemu-system-x86_64", "-M", "q35", "-m", qemu_command.MEMORY, "-nic", "none"]

    def seabios(self, image: Path) -> list[str]:
        return [*self._seabios(), *self.virtio_disk(image)]

    def memdisk(self, image: Path) -> list[str]:
        """`raw` is its fastest way to high memory."""
        return [*self._seabios(), "-kernel", str(MEMDISK), "-initrd", str(image),
                "-append", "harddisk raw"]
