"""Sticks that the command did not lay out: mounted ones, GPT, and very large ones."""

import os
from pathlib import Path

import pytest

from downshift_cli import main, run
from downshift_cli.stick import thin
from harness import BUILD
from harness.dos import stand_in_dos
from harness.files import BOOT_SECTOR, on_stick, read_tree, write, write_tree
from harness.media import copy_in, overwrite, tool

LOADER = (BUILD / "BOOTX64.EFI").read_bytes()
GIB = 1 << 30


def test_into_erases_nothing_and_asks_before_it_moves_anothers_file(here, command):
    theirs = {"efi/boot/bootx64.efi": b"GRUB", "photo.jpg": b"photo"}
    write_tree("stick", theirs)
    write("a.img", BOOT_SECTOR)
    assert "bootx64.efi: is another system's" in command("image", "a.img", "--into", "stick").errors
    assert read_tree("stick") == theirs

    assert command("image", "a.img", "--into", "stick", "--replace").code == 0
    files = read_tree("stick")
    assert (files["efi/boot/bootx64.efi"], files["efi/boot/bootx64-1.efi"]) == (LOADER, b"GRUB")
    assert (files["efi/boot/a.img"], files["photo.jpg"]) == (BOOT_SECTOR, b"photo")

    write("stick/efi/boot/bootx64.efi", LOADER + b", an older one")
    assert "starts:  a.img" in command("image", "--into", "stick").output
    assert read_tree("stick") == files

    assert command("image", "--into", "stick", "--set", "verbose=yes").code == 0
    assert read_tree("stick")["efi/boot/downshift-1.ini"] == files["efi/boot/downshift.ini"]
    write("a.img", b"\x90" + BOOT_SECTOR[1:])
    assert "a.img: is there already" in command("image", "a.img", "--into", "stick").errors


def test_into_a_stick_that_boots_dos(here, command):
    theirs = {"KERNEL.SYS": b"kernel", "COMMAND.COM": b"shell", "autoexec.bat": b"keyb"}
    write_tree("stick", theirs)
    assert "starts:  disk:self" in command("image", "--into", "stick").output
    assert "starts:  disk:self" in command("image", write("a.exe", b"MZ"), "--into", "stick").output
    files = read_tree("stick")
    assert files.items() > {**theirs, "A.EXE": b"MZ"}.items()
    assert files["EFI/BOOT/downshift.ini"].startswith(b"payload = disk:self\n")


def test_into_with_a_dos_tool(here, command):
    os.mkdir("stick")
    words = ("image", write("a.exe", b"MZ"), "--dos", stand_in_dos(here / "dos.img"))
    for args in ("/a", "/b"):
        assert command(*words, "--into", "stick", "--set", f"args={args}").code == 0
    assert read_tree("stick")["EFI/BOOT/DSSTART.TXT"] == b"A.EXE /b\r\n"


@pytest.fixture
def gpt_stick(here):
    """32 GiB, with an old file's data in the free clusters."""
    stick = write(here / "stick.img", b"", 32 * GIB)
    tool("sfdisk", "-q", stick, stdin=b"label: gpt\nstart=2048, size=20GiB, type=uefi\n")
    tool("mformat", "-F", "-c", 64, "-T", 20 * GIB // 512, "-i", f"{stick}@@1M", "::")
    copy_in(f"{stick}@@1M", {
        "EFI/BOOT/BOOTX64.EFI": LOADER, "EFI/BOOT/downshift.ini": "payload = /a.img",
        "a.img": BOOT_SECTOR, **{f"photos/{number}.jpg": "photo" for number in range(20)}})
    overwrite(stick, GIB, b"deleted" * (4 << 20))
    overwrite(stick, 30 * GIB, b"outside")
    return stick


def prepared(here, *words):
    (here / "scratch").mkdir()
    return run.prepare_stick(main.parse(["run", "stick.img", *words]), here / "scratch", ())


def read_at(path, offset, size):
    with Path(path).open("rb") as file:
        return os.pread(file.fileno(), size, offset)


def test_inspect_leads_with_what_starts_and_sums_up(gpt_stick, command):
    lines = command("inspect", "stick.img").lines
    assert lines[0] == f"stick.img: Downshift stick, {32 * GIB} bytes, FAT32"
    assert lines[1].startswith("  starts:  /a.img: boot sector")
    assert lines[2:4] == [f"  holds:   EFI/BOOT/BOOTX64.EFI, {len(LOADER)} bytes, not signed",
                          "  holds:   20 more files in photos/"]
    assert len(lines) == 6


def test_a_run_that_keeps_nothing_copies_nothing(gpt_stick, here, monkeypatch):
    stick = prepared(here)
    assert stick.is_original and stick.image.samefile(gpt_stick)
    started = []
    monkeypatch.setattr(run, "Qemu", lambda _cleanup, words, *_: started.extend(words))
    run.start_machine(None, main.parse(["run"]), stick, None)
    assert [word for word in started if str(gpt_stick) in word][0].endswith(",snapshot=on")


def test_a_writable_run_copies_what_is_in_use_and_writes_back_what_changed(gpt_stick, here):
    stick = prepared(here, "--set", "writable=yes")
    assert stick.image.stat().st_blocks * 512 < 8 << 20
    assert read_at(stick.image, 30 * GIB, 7) == b"outside"
    copy_in(f"{stick.image}@@1M", {"new.txt": "new"})
    overwrite(stick.image, 25 * GIB, b"raw")
    stick.save_changes()
    assert on_stick(gpt_stick, "new.txt") == b"new"
    assert on_stick(gpt_stick, "EFI/BOOT/downshift.ini") == b"payload = /a.img"
    assert (read_at(gpt_stick, 25 * GIB, 3), read_at(gpt_stick, GIB, 7)) == (b"raw", b"deleted")


def test_a_thin_copy_left_alone_differs_nowhere(gpt_stick, here):
    thin.copy(gpt_stick, here / "copy")
    assert thin.differences(here / "copy", gpt_stick) == []
