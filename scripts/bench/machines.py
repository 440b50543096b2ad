"""The command lines of the contestants. All are the same PC."""

import itertools
import struct
import subprocess
import sys
from pathlib import Path

from downshift_cli.machine import models, ovmf, qemu_command

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
GUESTS = BUILD / "bench"
MEMDISK = Path("/usr/lib/syslinux/memdisk")
SECTOR_SIZE = 512
VGA = ["-vga", "std"]
RAMFB = ["-vga", "none", "-device", "ramfb"]
NESTING = models.processor(nests=True, kvm=False)
MODERN = [*models.devices("modern", "xhci"), *NESTING]
# Each instruction takes 8 ns, which the time-stamp counter counts. At a nanosecond each, QEMU would
# need a minute for the firmware's own waits.
COUNTING = ["-icount", "shift=3,sleep=off"]
COUNTS_PER_INSTRUCTION = 8
WATCHED = ["-accel", "tcg", "-display", "none", "-no-reboot", "-serial", "stdio"]
DOWNSHIFT = [sys.executable, str(ROOT / "scripts/downshift")]


class Machines:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._numbers = itertools.count()

    def new_folder(self) -> Path:
        folder = self._folder / str(next(self._numbers))
        folder.mkdir()
        return folder

    def disk(self, guest: str, size: int, name: str = "payload.img") -> Path:
        """The guest in the first sector; each of the others starts with its number."""
        path = self.new_folder() / name
        with path.open("wb") as image:
            image.write((GUESTS / guest).read_bytes())
            for number in range(1, size // SECTOR_SIZE):
                image.write(struct.pack("<I", number).ljust(SECTOR_SIZE, b"."))
        return path

    def _stick(self, *words: str | Path) -> Path:
        stick = self.new_folder() / "stick.img"
        subprocess.run([*DOWNSHIFT, "image", *words, "-o", stick],
                       check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        return stick

    @staticmethod
    def _uefi(stick: Path, application: Path, counted: bool) -> list[str]:
        """A start that is `counted` goes through launcher.efi."""
        files = {"BOOTX64.EFI": GUESTS / "launcher.efi", "timed.efi": application} if counted else {
            "BOOTX64.EFI": application}
        for name, file in files.items():
            subprocess.run(["mcopy", "-o", "-i", f"{stick}@@1M", file, f"::EFI/BOOT/{name}"],
                           check=True)
        return [*qemu_command.uefi_machine(ovmf.find_firmware("x64"), stick, "xhci", stick.parent),
                *WATCHED, *(COUNTING if counted else [])]

    def downshift(self, payload: Path | None, *settings: str, counted: bool = False) -> list[str]:
        """With no serial console, as the baselines have none."""
        words = [word for each in ("serial=off", *settings) for word in ("--set", each)]
        stick = self._stick(*([payload] if payload else []), *words)
        return self._uefi(stick, BUILD / "BOOTX64.EFI", counted)

    def floor(self, application: str, payload: Path | None = None,
              counted: bool = False) -> list[str]:
        stick = self._stick("--add", payload) if payload else self._stick()
        return self._uefi(stick, GUESTS / application, counted)

    @staticmethod
    def run_command(payload: Path, *options: str) -> list[str]:
        return [*DOWNSHIFT, "run", str(payload), *options]

    @staticmethod
    def virtio_disk(image: Path) -> list[str]:
        return ["-drive", f"if=none,id=disk,format=raw,{qemu_command.file_option(image)}",
                "-device", "virtio-blk-pci,drive=disk"]

    @staticmethod
    def _seabios() -> list[str]:
        return ["qemu-system-x86_64", "-M", "q35", "-m", qemu_command.MEMORY, "-nic", "none",
                *WATCHED]

    def seabios(self, image: Path) -> list[str]:
        return [*self._seabios(), *self.virtio_disk(image)]

    def seabios_with_ide(self, image: Path) -> list[str]:
        return [*self._seabios(), "-M", "pc", "-drive",
                f"if=ide,format=raw,{qemu_command.file_option(image)}"]

    def memdisk(self, image: Path) -> list[str]:
        """`raw` is its fastest way to high memory."""
        return [*self._seabios(), "-kernel", str(MEMDISK), "-initrd", str(image),
                "-append", "harddisk raw"]
