"""What the BIOS does that SeaBIOS cannot be the measure of."""

import struct
import subprocess

import pytest

from conformance.keyboard import keys_from, type_keys
from harness import Session
from harness.disks import program_image
from harness.remote import BUFFER, remote_image, remote_machine, remote_program

# Enough to find a gap of a few instructions, which 500 seldom do.
NMI_COUNT = 20000


@pytest.fixture(scope="module")
def pc(tmp_path_factory):
    image = remote_image(tmp_path_factory.mktemp("bios") / "remote.img")
    with remote_machine(lambda qemu: Session(image, "--set", "verbose=yes", qemu=qemu)) as remote:
        yield remote


@pytest.mark.parametrize("sent, keys", [
    ("aZ1!", "1E61 2C5A 0231 0221"), ("\r\n\n\r", "1C0D 1C0D 1C0D"), ("\x7f\t", "0E08 0F09"),
    ("\x03\x00\x1c", "2E03 0300 2B1C"), ("\x1b", "011B"), ("\x1b\x1bx", "011B 011B 2D78"),
    ("\x1b[A\x1bOD\x1b[H\x1b[4~\x1b[3~", "48E0 4BE0 47E0 4FE0 53E0"),
    ("\x1bOP\x1b[15~\x1b[24~\x1b[[B", "3B00 3F00 8600 3C00"),
    ("\x1b[1;5D\x1b[1;2P\x1b[Z", "73E0 5400 0F00"), ("é░€\x1b[99~", "0082 00B0"),
])
def test_serial_input_arrives_as_keys(pc, sent, keys):
    pc.session.type(sent)
    assert " ".join(f"{pc.call(0x16, ah=0x10).ax:04X}" for _ in keys.split()) == keys
    pc.session.type(".")
    assert pc.call(0x16, ah=0x10).ax == 0x342e


def test_the_serial_copy_is_plain_lines_however_the_text_was_put_there(pc):
    def colour_then_type(text, first):
        for character in text:
            pc.call(0x10, ah=9, al=first or character, bl=0x1f, cx=1)
            pc.call(0x10, ah=0x0e, al=character)

    pc.call(0x10, ax=3)
    colour_then_type(b"aabb ", None)
    colour_then_type(b"c d\xcd\x81", ord(" "))
    for row, column, character in ((5, 2, "x"), (5, 6, "y"), (2, 0, "z")):
        pc.call(0x10, ah=2, dh=row, dl=column)
        pc.call(0x10, ah=0x0a, al=ord(character), cx=1)
    pc.write(BUFFER, b"w" * 100 + b"\r\n")
    pc.call(0x10, ax=0x1301, bl=7, cx=102, dh=24)
    pc.session.wait_for("aabb c d═ü\n  x   y\nz\n" + "w" * 100 + "\n")


def test_an_unknown_function_fails_and_is_named(pc):
    for vector, status in ((0x13, 0x01), (0x15, 0x86)):
        answer = pc.call(vector, ax=0x7e42)
        assert (answer.carry, answer.ah) == (True, status)
        pc.session.wait_for(f"downshift: unsupported call: int {vector:X}h AX=7E42h from 1000:")


def test_the_acpi_root_pointer_is_in_the_ebda(pc):
    ebda = pc.read(pc.number(0x40e, 2) * 16, 1024)
    start = ebda.index(b"RSD PTR ")
    assert ebda[:start] == b"\1".ljust(start, b"\0"), "its size in KiB, and nothing else"
    assert start % 16 == 0 and sum(ebda[start:start + 20]) % 256 == 0
    assert pc.session.memory(struct.unpack_from("<I", ebda, start + 16)[0], 4) == b"RSDT"


def test_fonts_can_be_found_and_characters_read_in_graphics(pc):
    for height, which in ((14, 2), (8, 3), (16, 6)):
        font = pc.call(0x10, ax=0x1130, bh=which)
        glyphs = pc.read(font.es * 16 + font.bp + 0xdb * height, 2 * height)
        assert glyphs[:height] == b"\xff" * height and glyphs[height] == 0
    for mode in (4, 6, 0x12, 0x13):
        pc.call(0x10, ax=mode)
        pc.call(0x10, ax=0x09e0, bl=1, cx=1)
        assert pc.call(0x10, ah=8).al == 0xe0
    pc.call(0x10, ax=3)


def test_the_disk_controllers_irqs_set_their_flags(pc):
    pc.call(0x0e)
    pc.call(0x76)
    assert (pc.number(0x43e, 1), pc.number(0x48e, 1)) == (0x80, 0xff)


def test_break_pause_and_the_lamps(pc):
    with pc.hook(0x1b, "movb $1, %cs:0x0f; iret; .org 0x10") as seen:
        assert keys_from(pc, "+ctrl", "pause", "-ctrl") == "0000"
        assert pc.number(seen + 0x0f, 1) == 1
    pc.session.press("pause")
    pc.session.wait_until(lambda: pc.session.memory(0x418, 1)[0] & 0x08, "the pause")
    pc.session.press("x")
    pc.session.wait_until(lambda: not pc.session.memory(0x418, 1)[0] & 0x08, "its end")
    assert keys_from(pc, "a") == "1E61", "the key that ends a pause is not typed"
    type_keys(pc, "caps_lock")
    pc.session.wait_until(lambda: pc.number(0x497, 1) == 0x04, "the lamp")
    assert keys_from(pc, "a", "caps_lock") == "1E41"


@pytest.mark.parametrize("call", ["mov $0x86, %ah; mov $0, %cx; mov $100, %dx; int $0x15",
                                  "mov $0, %ah; int $0x1a", "mov $1, %ah; int $0x16"])
def test_waits_and_polls_let_interrupts_in_for_a_caller_that_has_them_off(pc, call):
    after = pc.execute(f"""push $0x40; pop %ds; mov 0x6c, %esi
                           1: {call}; cmp 0x6c, %esi; je 1b; pushf; pop %ax""")
    assert not after.ax & 0x200


def test_everyday_calls_work_in_virtual_8086_mode(pc):
    with pc.in_mode("v86"):
        pc.call(0x10, ax=0x13)
        pc.call(0x10, ax=3)
        assert pc.call(0x13, ax=0x0201, cx=0x0501).ah == 0
        assert pc.read(BUFFER, 10) == b"sector 180"
        assert keys_from(pc, "v") == "2F76"


def test_int_19h_boots_again_and_ctrl_alt_del_reboots(tmp_path):
    program = tmp_path / "again.com"
    # Prints "+", waits for a key, and calls int 19h.
    program.write_bytes(bytes.fromhex("b82b0e cd10 b400 cd16 cd19"))
    with Session(program_image(tmp_path / "again.img", program)) as machine:
        machine.wait_for("+")
        machine.press("a")
        machine.wait_for("+")
        machine.press("ctrl-alt-delete")
        assert machine.wait_for_event("SHUTDOWN")["reason"] == "guest-reset"


def test_nmis_during_the_switch_do_no_harm_and_apm_powers_off():
    with remote_machine(lambda qemu: Session(remote_program(), qemu=[
            "-vga", "none", "-device", "ramfb", *qemu])) as pc:
        # With nothing to paint, these upcalls are little but the two switches.
        assert pc.call(0x10, ax=0x4f02, bx=0x41f0).ax == 0x4f
        loop = """sti; 1: mov $0xd502, %ax; mov $0x54465344, %ebx; int $0x15
                  mov $0x3fd, %dx; in %dx, %al; test $1, %al; jz 1b; iret"""
        with pc.hook(0x02, "incw %cs:0x0e; iret; .org 0x10") as count, pc.hook(0x60, loop):
            pc.start_call(0x60)
            for _ in range(NMI_COUNT):
                pc.session.qmp.execute("inject-nmi")
            pc.session.type("x")
            pc.finish_call()
            assert 0 < pc.number(count + 0x0e, 2) < NMI_COUNT, "the others came outside real mode"
        pc.start_call(0x15, ax=0x5307, bx=1, cx=3)
        assert pc.session.wait_for_event("SHUTDOWN")["reason"] == "guest-shutdown"


@pytest.mark.parametrize("adapter", ["qxl-vga", "virtio-vga"])
def test_the_other_known_adapters_show_text_and_the_firmwares_mode(adapter):
    if adapter not in subprocess.check_output(["qemu-system-x86_64", "-device", "help"], text=True):
        pytest.skip(f"this QEMU has no {adapter}")
    with remote_machine(lambda qemu: Session(remote_program(), qemu=[
            "-vga", "none", "-device", adapter, *qemu])) as pc:
        pc.write(0xb8000, b" \x40")
        picture = pc.session.screenshot()
        assert (picture.width, picture.pixel(0, 0)) == (720, (168, 0, 0))
        assert pc.call(0x10, ax=0x4f01, cx=0x1f0).ax == 0x4f
        assert pc.call(0x10, ax=0x4f02, bx=0x41f0).ax == 0x4f
        with pc.in_mode("protected"):
            pc.write(pc.number(BUFFER + 40, 4), b"\x33\x22\x11")
        picture = pc.session.screenshot()
        assert (picture.width, picture.pixel(0, 0)) == (pc.number(BUFFER + 18, 2), (17, 34, 51))
