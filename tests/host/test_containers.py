"""Compressed images, and the disks of virtual machines."""

import bz2
import gzip
import lzma
import os
from pathlib import Path

import pytest

from downshift_cli import main, run
from harness.files import BOOT_SECTOR, on_stick, output_of, write, write_zip

SIZE = 4 * 17 * 512 * 128  # whole cylinders of a VHD
DISK = (BOOT_SECTOR + b"the second sector").ljust(SIZE, b"\0")


def convert(name, kind, *options):
    output_of("qemu-img", "convert", "-f", "raw", "-O", kind, *options, write("raw", DISK),
              f"./{name}")
    return name


@pytest.mark.parametrize("name, pack", [("a.img.xz", lzma.compress), ("a.img.bz2", bz2.compress)])
def test_a_compressed_image(here, command, name, pack):
    packed = write(name, pack(DISK)).read_bytes()
    assert command("image", name, "-o", "stick.img").code == 0
    assert on_stick("stick.img", "EFI/BOOT/a.img") == DISK
    assert command("inspect", name).output.startswith(f"{name}: 5 MiB hard disk")
    assert "is also an input" in command("image", name, "-o", name).errors
    assert "changes cannot be saved in it" in command("run", name, "--set", "writable=yes").errors
    write(name, packed[:-8])
    assert f"{name}: is damaged or cut short" in command("inspect", name).errors


@pytest.mark.parametrize("name", ["a.img.gz", "a.img.xz", "a.zip"])
def test_a_compressed_stick_is_a_stick_and_no_payload(here, command, name):
    assert command("image", "-o", "a.img").code == 0
    stick = Path("a.img").read_bytes()
    write("a.img.gz", gzip.compress(stick))
    write("a.img.xz", lzma.compress(stick))
    write_zip("a.zip", {"a.img": stick, "README": b"dd it"})
    assert command("inspect", name).output.startswith(f"{name}: Downshift stick")
    assert f"{name}: is a stick already" in command("image", name, "-o", "b.img").errors
    assert run.prepare_stick(main.parse(["run", name]), here, ()).image.read_bytes() == stick


@pytest.mark.parametrize("kind, options", [
    ("qcow2", "compat=1.1"), ("qcow2", "compat=0.10"), ("vpc", "subformat=dynamic"),
    ("vmdk", "subformat=monolithicSparse"), ("vmdk", "subformat=streamOptimized"),
    ("vdi", "static=off"), ("vhdx", "subformat=dynamic")])
def test_a_virtual_machines_disk(here, command, kind, options):
    name = convert("json:a, b.disk", kind, "-o", options)
    assert command("image", name, "-o", "stick.img").code == 0
    assert on_stick("stick.img", "EFI/BOOT/json_a, b.img") == DISK


def test_one_that_the_settings_name_but_no_other_file(here, command):
    initrd = write("initrd.xz", lzma.compress(b"initrd"))
    write("my.ini", b"payload = a.qcow2\ndrive = b.vdi")
    convert("a.qcow2", "qcow2"), convert("b.vdi", "vdi")
    assert command("image", "--config", "my.ini", "--add", initrd, "--add", "b.vdi",
                   "-o", "stick.img").code == 0
    assert on_stick("stick.img", "EFI/BOOT/a.qcow2") == DISK
    assert on_stick("stick.img", "EFI/BOOT/b.vdi") == DISK
    assert on_stick("stick.img", "EFI/BOOT/initrd.xz") == initrd.read_bytes()


def test_a_fixed_vhd_stays_as_it_is(here, command):
    convert("a.vhd", "vpc", "-o", "subformat=fixed")
    assert command("image", "a.vhd", "--set", "writable=yes", "-o", "stick.img").code == 0
    assert on_stick("stick.img", "EFI/BOOT/a.vhd") == Path("a.vhd").read_bytes()


@pytest.mark.parametrize("options", [
    "-f qcow2 -b other.vmdk -F vmdk", "-f qcow2 -o data_file=other.raw",
    "-f vmdk -b other.vmdk -F vmdk", "-f vmdk -o subformat=monolithicFlat",
    "-f vmdk -o subformat=twoGbMaxExtentSparse"])
def test_no_other_file_is_followed(here, command, options):
    convert("other.vmdk", "vmdk")
    output_of("qemu-img", "create", *options.split(), "a.disk", str(SIZE))
    assert "a.disk: it needs other files" in command("image", "a.disk", "-o", "stick.img").errors
    assert not os.path.exists("stick.img")


def test_a_disk_too_large_for_fat_is_not_converted(here, command):
    output_of("qemu-img", "create", "-f", "qcow2", "a.qcow2", "40G")
    assert "a.qcow2: its disk has 4 GiB or more" in command("inspect", "a.qcow2").errors
