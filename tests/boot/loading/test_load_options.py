"""The loader as a command. A refusal returns to the shell, so one boot sees many of them."""

import re

import pytest

from harness import BUILD, Session, build_guest, packaged
from harness.kernels import build_kernel
from harness.media import make_disk, tool

LOADER = BUILD / "BOOTX64.EFI"
# With `wait`, a refusal would pause for a key. The menu shows only if no payload is named.
SETTINGS = "on_exit = poweroff\nargs = not these\ntimeout = never\n[One]\n[Two]\n"
ANSWER = re.compile(r"downshift: error: (.*)\n")

REFUSALS = {
    "broken\\downshift": 'downshift.ini:2: unknown key "paylaod"; did you mean "payload"?',
    "tools\\downshift tail.com verbos=1": 'load options: unknown key "verbos"',
    "tools\\downshift missing.img": "missing.img: no such file (looked for /tools/missing.img)",
    "tools\\downshift \\broken": "\\broken: a folder, not a file",
    "tools\\downshift empty.com": "empty.com: the file is empty",
    "tools\\downshift cut.iso": "cut.iso: cut short: it has 100000 bytes",
    "tools\\downshift at8mib.elf": "but the firmware keeps 80",
    "tools\\downshift at3gib.elf": "but there is no memory at C0000000h",
    "tools\\downshift at1mib.elf module=gone.bin": "gone.bin: no such file",
}


@pytest.fixture(scope="module")
def shell(tmp_path_factory):
    """The answer to each refused command, and under None the output of a good one after them."""
    folder = tmp_path_factory.mktemp("shell")
    good = 'tools\\downshift.efi "tail.com" verbose=yes -- from the shell'
    disk = make_disk(folder / "disk.img", {
        "startup.nsh": "\r\n".join(["@echo -off", "fs0:", *REFUSALS, good, ""]),
        "broken/downshift.efi": LOADER,
        "broken/downshift.ini": "on_exit = poweroff\npaylaod = dos.img\n",
        "tools/downshift.efi": LOADER,
        "tools/downshift.ini": SETTINGS,
        "tools/tail.com": build_guest("print_tail.S"),
        "tools/empty.com": b"",
        "tools/cut.iso": packaged("/usr/lib/ipxe/ipxe.iso").read_bytes()[:100000],
        "tools/at1mib.elf": build_kernel(folder / "1.elf"),
        "tools/at8mib.elf": build_kernel(folder / "2.elf", 0x800000),
        "tools/at3gib.elf": build_kernel(folder / "3.elf", 0xc0001000)})
    # For suspend to RAM, OVMF keeps memory at 8 MiB.
    with Session.on_ovmf(disk, qemu=["-global", "ICH9-LPC.disable_s3=0"]) as machine:
        machine.wait_for("startup.nsh")
        machine.type(" ")
        answers = {}
        for command in REFUSALS:
            answers[command] = machine.wait_for(ANSWER)[1]
        machine.wait_for("downshift: exit 0")
        return {**answers, None: machine.output}


@pytest.mark.parametrize("command", REFUSALS)
def test_a_refusal_names_its_cause_and_returns(shell, command):
    assert REFUSALS[command] in shell[command]


def test_the_shell_passes_a_payload_and_settings(shell):
    assert "[ from the shell]" in shell[None]
    assert "BIOS: " in shell[None], "verbose=yes"


def test_grub_passes_them_too(tmp_path):
    script = tmp_path / "grub.cfg"
    script.write_text("chainloader /tools/downshift.efi tail.com args=chained\nboot\n")
    tool("grub-mkimage", "-O", "x86_64-efi", "-p", "/", "-c", script, "-o", tmp_path / "grub.efi",
         "chain", "boot", "fat", "part_msdos")
    disk = make_disk(tmp_path / "disk.img", {
        "EFI/BOOT/BOOTX64.EFI": tmp_path / "grub.efi",
        "tools/downshift.efi": LOADER,
        "tools/downshift.ini": SETTINGS,
        "tools/tail.com": build_guest("print_tail.S")})
    with Session.on_ovmf(disk) as machine:
        machine.wait_for("[ chained]")
