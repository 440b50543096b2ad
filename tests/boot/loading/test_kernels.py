"""Debian's Multiboot and Linux-protocol programs."""

import re

from harness import MODERN, Session, packaged, run


def test_ipxe_runs_its_command_line_and_its_initrd(tmp_path):
    script = tmp_path / "script.ipxe"
    script.write_text("#!ipxe\necho the script has ${word}\n")
    kernel = packaged("/boot/ipxe.lkrn", "/usr/lib/ipxe/ipxe.lkrn")
    result = run(kernel, "--add", script, "--set", "initrd=script.ipxe",
                 "--set", "args=set word:hex 2a:2b && imgexec <INITRD>", "--expect", "has 2a:2b")
    assert result.code == 0


def test_memtest_finds_the_memory_and_tests_it():
    with Session(packaged("/boot/memtest86+x64.bin"), "--set", "args=nosmp nopause nobench",
                 qemu=["-m", "128"]) as machine:
        machine.wait_for_screen("Address test, own address")
        screen = "\n".join(machine.text_screen())
    assert "Memtest86+" in screen
    assert 100 < int(re.search(r"Memory *: *(\d+)MB", screen)[1]) <= 128
    assert re.search(r"Errors: 0\b", screen)


def test_memtest_gets_the_framebuffer_and_all_cpus_and_memory_of_a_modern_machine():
    blue = bytes([0, 0, 0xaa]) * 8
    with Session(packaged("/boot/memtest86+x64.bin"), *MODERN,
                 "--set", "args=nopause nobench console=ttyS0,115200") as machine:
        machine.wait_for("the kernel gets the framebuffer")
        assert 500 < int(machine.wait_for(re.compile(r"Memory *: *(\d+)MB"))[1]) <= 512
        machine.wait_until(lambda: "4T (PAR)" in machine.output, "four CPUs")
        machine.wait_until(lambda: blue in (picture := machine.screenshot()).row(
            picture.height // 2), "its blue screen")


def test_invaders_draws_its_game():
    with Session(packaged("/boot/invaders.exec")) as machine:
        machine.wait_for_screen("-*-")
        machine.wait_for_screen("/ \\")
