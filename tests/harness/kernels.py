"""Builds tests/guests/multiboot_kernel.c."""

import subprocess

from .command import ROOT


def build_kernel(path, address=0x100000, video=None):
    """An ELF kernel, linked as a hobbyist would. `video` is (width, height, depth)."""
    wish = ["-DVIDEO={},{},{}".format(*video)] if video else []
    subprocess.run(["gcc", "-m32", "-O1", "-Wall", "-Wextra", "-Werror", "-ffreestanding",
                    "-fno-pie", "-fno-stack-protector", "-mgeneral-regs-only", "-nostdlib",
                    "-static", f"-I{ROOT}/include", *wish,
                    f"-Wl,-Ttext-segment={address - 0x1000:#x},--build-id=none",
                    ROOT / "tests/guests/multiboot_kernel.c", "-o", path], check=True)
    return path
