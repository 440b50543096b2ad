"""Sticks on which tests/stager runs first, and makes OVMF look like other firmware."""

import subprocess

from .command import BUILD, make_stick

FOLDER = "::EFI/BOOT/"
CUE = 0x3ff  # as in tests/stager/stages.h


def mtools(tool, stick, *words):
    return subprocess.run([tool, "-i", f"{stick}@@1M", *map(str, words)], check=True,
                          capture_output=True).stdout


def read_from_stick(stick, name):
    return mtools("mtype", stick, FOLDER + name)


def staged_stick(folder, stages, *image_words):
    """`stages` are names from tests/stager/main.c; the rest is for `downshift image`."""
    (folder / "stages.txt").write_text(stages)
    stick = make_stick(folder / "stick.img", "--set", "on_exit=poweroff", *image_words,
                       "--add", folder / "stages.txt", "--add", BUILD / "stager.efi")
    mtools("mren", stick, FOLDER + "BOOTX64.EFI", FOLDER + "staged.efi")
    mtools("mren", stick, FOLDER + "stager.efi", FOLDER + "BOOTX64.EFI")
    return stick
