"""Boot sectors, and floppy and disk images with Debian's SYSLINUX and GRUB on them."""

import os
from pathlib import Path

import pytest

from harness import BOCHS, Session, build_guest, downshift, run
from harness.media import make_disk, make_floppy, overwrite, tool

TRACK = 63 * 512
SYSLINUX_FILES = {"syslinux.cfg": "display message.txt\nprompt 1\n",
                  "message.txt": "This text was read from the volume.\n"}
GRUB = Path("/usr/lib/grub/i386-pc")


def boot_syslinux(image, *options):
    result = run(image, *options, "--expect", "boot:")
    assert result.code == 0
    assert SYSLINUX_FILES["message.txt"] in result.output
    return result.output


def test_a_floppy_that_a_makefile_cut_short(tmp_path):
    image = tmp_path / "os.img"
    image.write_bytes(build_guest("second_stage.S", boot_sector=True).read_bytes()
                      + bytes(36 * 512) + b"on the second cylinder")
    result = run(image, *BOCHS, "--expect", "]")
    assert "os.img: 1440 KiB floppy; writes go to RAM and will be lost" in result.output
    assert "[on the second cylinder]" in result.output


def saving_sector(length):
    return build_guest("saving_sector.S", boot_sector=True,
                       flags=(f"-DLENGTH={length}",)).read_bytes()


def test_a_boot_sector_keeps_its_drive_once_it_is_filled_out(tmp_path):
    image = tmp_path / "lone.img"
    image.write_bytes(saving_sector(2879))
    for _ in range(2):
        assert run(image, "--set", "writable=yes").code == 0x00
        assert image.read_bytes() == (saving_sector(2879) * 2).ljust(1440 << 10, b"\0")


@pytest.mark.parametrize("name, length, size, drive", [
    ("a.img", 2879, 1440 << 10, "00h, floppy, 2880 sectors of 512 bytes, CHS 80/2/18"),
    ("a.img", 65535, 1440 << 10, "00h, floppy, 2880 sectors of 512 bytes, CHS 80/2/18"),
    ("a.hdd", 65535, 504 << 10, "80h, hard disk, 1008 sectors of 512 bytes, CHS 1/16/63")])
def test_one_that_the_first_release_filled_out_has_its_drive_again(
        tmp_path, name, length, size, drive):
    """Byte for byte what that release left of the guest after one writable run."""
    image = tmp_path / name
    for content in (saving_sector(length), (saving_sector(length) * 2).ljust(size, b"\0")):
        image.write_bytes(content)
        assert drive in downshift("inspect", image).output


@pytest.mark.quick
def test_syslinux_on_a_floppy(tmp_path):
    image = make_floppy(tmp_path / "floppy.img", SYSLINUX_FILES, kib=720)
    tool("syslinux", "--install", image)
    assert "720 KiB floppy" in boot_syslinux(image)


def test_syslinux_behind_its_mbr(tmp_path):
    image = make_disk(tmp_path / "disk.img", SYSLINUX_FILES)
    tool("syslinux", "--install", "--offset", TRACK, image)
    overwrite(image, 0, Path("/usr/lib/syslinux/mbr/mbr.bin").read_bytes())
    assert "hard disk" in boot_syslinux(image)


def test_grub_lists_the_files_of_its_disk(tmp_path):
    image = make_disk(tmp_path / "disk.img", {"kernel.bin": "", "notes/todo.txt": ""}, heads=4)
    core = tmp_path / "core.img"
    tool("grub-mkimage", "-O", "i386-pc", "-p", "(hd0,msdos1)", "-o", core,
         "biosdisk", "part_msdos", "fat")
    assert core.stat().st_size < TRACK - 512
    overwrite(image, 0, (GRUB / "boot.img").read_bytes()[:440])
    overwrite(image, 512, core.read_bytes())
    with Session(image) as machine:
        machine.wait_for("grub rescue>")
        machine.type("ls /\r")
        machine.wait_for("kernel.bin")
        assert "notes/" in machine.output


def test_an_image_larger_than_memory_is_refused_when_the_firmware_must_go(tmp_path):
    image = make_disk(tmp_path / "disk.img", {})
    overwrite(image, 0, b"\xcd\x18")
    os.truncate(image, 100 << 20)
    result = run(image, "--set", "firmware=exit", qemu=["-m", "96"])
    assert result.code == 125
    assert "error: disk.img: its 100 MiB do not fit in the free memory below 4 GiB" in result.output


def test_a_slow_stick_shows_progress(tmp_path):
    image = tmp_path / "slow.img"
    image.write_bytes(build_guest("second_stage.S", boot_sector=True).read_bytes())
    os.truncate(image, 6 << 20)
    result = run(image, "--expect", "hard disk",
                 qemu=["-set", f"drive.stick.throttling.bps-read={2 << 20}"])
    assert "downshift: loading slow.img: 6 of 6 MiB" in result.output
