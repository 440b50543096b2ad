"""The loader behind other boot programs, with the lines that docs/ways-in.md gives for each."""

import re

import pytest

from harness import BUILD, ROOT, Session, build_guest, packaged
from harness.media import make_disk, tool

LOADER = BUILD / "BOOTX64.EFI"
BOOTED = "[on the second cylinder]"
# iPXE offers its files on a network card's handle. This one's cable leads nowhere.
CARD = ["-netdev", "hubport,id=nowhere,hubid=0",
        "-device", "virtio-net-pci,netdev=nowhere,romfile="]


def example(language):
    page = (ROOT / "docs/ways-in.md").read_text()
    return re.search(rf"(?s)```{language}\n(.*?)```", page)[1]


@pytest.fixture(scope="module")
def floppy():
    return (build_guest("second_stage.S", boot_sector=True).read_bytes() + bytes(36 * 512)
            + BOOTED.strip("[]").encode())


def esp(tmp_path, first, floppy, more):
    return make_disk(tmp_path / "disk.img", {
        "EFI/BOOT/BOOTX64.EFI": first,
        "EFI/downshift/downshift.efi": LOADER,
        "EFI/downshift/dos.img": floppy, **more})


def test_ipxe_serves_the_image_that_it_has_fetched(tmp_path, floppy):
    ipxe = packaged("/boot/ipxe.efi", "/usr/lib/ipxe/ipxe.efi")
    disk = esp(tmp_path, ipxe, floppy, {"EFI/downshift/dos.ipxe": example("ipxe")})
    with Session.on_ovmf(disk, qemu=CARD) as machine:
        machine.wait_for("Ctrl-B")
        machine.type("\x02")
        machine.wait_for("iPXE>")
        machine.type("ifopen && chain file:/EFI/downshift/dos.ipxe\r")
        machine.wait_for(BOOTED)


def test_grub_starts_it_from_a_menu_entry(tmp_path, floppy):
    tool("grub-mkimage", "-O", "x86_64-efi", "-p", "/grub", "-o", tmp_path / "grub.efi",
         "normal", "chain", "boot", "fat", "part_msdos", "search", "search_fs_file")
    disk = esp(tmp_path, tmp_path / "grub.efi", floppy,
               {"grub/grub.cfg": "set timeout=0\n" + example("grub")})
    with Session.on_ovmf(disk) as machine:
        machine.wait_for(BOOTED)


def test_systemd_boot_starts_it_from_an_entry(tmp_path, floppy):
    disk = esp(tmp_path, packaged("/usr/lib/systemd/boot/efi/systemd-bootx64.efi"), floppy,
               {"loader/entries/dos.conf": example("conf")})
    with Session.on_ovmf(disk) as machine:
        machine.wait_for(BOOTED)
