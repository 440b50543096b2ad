"""El Torito CDs: Debian's ipxe.iso, and one of each kind from xorriso."""

import shutil
from pathlib import Path

from harness import packaged, run
from harness.media import make_disk, make_floppy, overwrite, tool

MESSAGE = "This text was read from the CD."
SYSLINUX_FILES = {"syslinux.cfg": "display message.txt\nprompt 1\n", "message.txt": MESSAGE + "\n"}


def master_and_boot(tree, *options):
    image = tree.parent / "cd.iso"
    tool("xorriso", "-as", "mkisofs", "-quiet", "-o", image, *options, tree)
    result = run(image, "--expect", "boot:")
    assert result.code == 0
    assert MESSAGE in result.output
    return result.output


def new_tree(tmp_path):
    (tmp_path / "tree").mkdir()
    return tmp_path / "tree"


def test_a_hybrid_isolinux_image_is_taken_as_a_cd(tmp_path):
    tree = new_tree(tmp_path)
    shutil.copy("/usr/lib/ISOLINUX/isolinux.bin", tree)
    shutil.copy("/usr/lib/syslinux/modules/bios/ldlinux.c32", tree)
    for name, text in SYSLINUX_FILES.items():
        (tree / name).write_text(text)
    output = master_and_boot(tree, "-b", "isolinux.bin", "-no-emul-boot", "-boot-load-size", 4,
                             "-boot-info-table", "-isohybrid-mbr", "/usr/lib/ISOLINUX/isohdpfx.bin")
    assert " ETCD " in output, "ISOLINUX's word for an El Torito drive"


def test_floppy_emulation(tmp_path):
    tree = new_tree(tmp_path)
    tool("syslinux", "--install", make_floppy(tree / "floppy.img", SYSLINUX_FILES, kib=2880))
    assert "CD as a floppy" in master_and_boot(tree, "-b", "floppy.img")


def test_hard_disk_emulation(tmp_path):
    tree = new_tree(tmp_path)
    disk = make_disk(tree / "disk.img", SYSLINUX_FILES, cylinders=8)
    tool("syslinux", "--install", "--offset", 63 * 512, disk)
    overwrite(disk, 0, Path("/usr/lib/syslinux/mbr/mbr.bin").read_bytes())
    assert "CD as a hard disk" in master_and_boot(tree, "-b", "disk.img", "-hard-disk-boot")


def test_ipxe_starts_from_its_iso():
    image = packaged("/usr/lib/ipxe/ipxe.iso")
    result = run(image, "--expect", "Open Source Network Boot Firmware")
    assert result.code == 0
    assert "ISOLINUX" in result.output
