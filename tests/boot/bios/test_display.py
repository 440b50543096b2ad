"""The screen on machines with no VGA, checked on screenshots."""

import re
import struct
import time

import pytest

from downshift_cli.machine.picture import Picture
from harness import Session, build_guest, run
from harness.reading import cell_colour, colour_at, corner_line, shows, turned_back
from harness.remote import BUFFER, remote_machine, remote_program
from harness.staging import staged_stick

TEXT, PIXELS = 0xb8000, 0xa0000
BLACK, BLUE, RED, GREY, WHITE = (0, 0, 0), (0, 0, 170), (170, 0, 0), (170,) * 3, (255,) * 3
BLOCK = 0xdb
DISPLAYS = {
    "ramfb, one CPU": ("-vga none -device ramfb", ()),
    "ramfb, two CPUs": ("-vga none -device ramfb -smp 2", ()),
    "32-bit, two CPUs": ("-vga none -device bochs-display -smp 2", ("--uefi", "ia32")),
    "bochs-display, one CPU": ("-vga none -device bochs-display", ()),
    "Blt only": ("-vga none -device virtio-gpu-pci", ()),
    "empty window": ("-vga std", ("--set", "display=framebuffer")),
}
CHECKS = {name: [] for name in DISPLAYS}


def on(*names):
    """The checks for one display share a boot."""
    def register(check):
        for name in names:
            CHECKS[name].append(check)
        return check
    return register


EVERYWHERE = on(*DISPLAYS)
WITH_WINDOW = on(*list(DISPLAYS)[:-1])
ONCE = on("ramfb, one CPU")


@pytest.mark.parametrize("name", DISPLAYS)
def test_a_display(name):
    machine, options = DISPLAYS[name]
    with remote_machine(lambda qemu: Session(remote_program(), *options,
                                             qemu=[*machine.split(), *qemu])) as pc:
        for check in CHECKS[name]:
            pc.call(0x10, ax=3)
            pc.call(0x10, ah=1, cx=0x2000)
            check(pc)


def see(pc, condition):
    pc.session.wait_until(lambda: condition(pc.session.screenshot()), "the picture")


def print_text(pc, text, attribute=0x07, row=0):
    pc.write(BUFFER, text)
    pc.call(0x10, ax=0x1301, bl=attribute, cx=len(text), dh=row)


@EVERYWHERE
def bios_text_shows_in_colour_and_scrolls(pc):
    pc.call(0x10, ah=0x0e, al=ord("T"))
    see(pc, lambda picture: shows(picture, "T ", 0))
    print_text(pc, b" Hello\r\n", 0x1f, row=24)
    see(pc, lambda picture: shows(picture, " Hello", 23) and cell_colour(picture, 0, 23) == BLUE)
    pc.call(0x10, ax=0x1010, bx=1, dh=63, cx=0x0015)
    see(pc, lambda picture: cell_colour(picture, 0, 23) == (255, 0, 85))


@WITH_WINDOW
def direct_writes_show(pc):
    pc.write(TEXT + 2 * (24 * 80 + 77), b"e\x4fn\x4fd\x4f")
    see(pc, lambda picture: shows(picture, "end", 24, 77))
    pc.call(0x10, ax=0x13)
    pc.fill(PIXELS + 199 * 320 + 319, 1, 4)
    see(pc, lambda picture: [colour_at(picture, x, 199, 320, 200) for x in (318, 319)]
        == [BLACK, RED])
    pc.call(0x10, ax=0x1010, bx=4, dh=63, cx=0x3f3f)
    see(pc, lambda picture: colour_at(picture, 319, 199, 320, 200) == WHITE)


@on("ramfb, two CPUs", "32-bit, two CPUs")
def a_second_cpu_paints_whatever_mode_the_payload_is_in(pc):
    for row, mode in enumerate(("protected", "v86")):
        with pc.in_mode(mode):
            pc.write(TEXT + row * 160, b"".join(bytes([each, 0x0f]) for each in mode.encode()))
            see(pc, lambda picture: shows(picture, mode, row))
    pc.session.wait_until(lambda: "HLT=1" in pc.session.monitor("info registers 1"), "its rest")


@ONCE
def the_cursor_and_blinking_text_blink(pc):
    print_text(pc, bytes([BLOCK]), 0x87)
    pc.call(0x10, ah=1, cx=0x0007)
    for column in (0, 1):
        for colour in (GREY, BLACK, GREY):
            see(pc, lambda picture: cell_colour(picture, column, 0) == colour)
    print_text(pc, b" ", 0xf0)
    pc.call(0x10, ax=0x1003, bl=0)
    see(pc, lambda picture: cell_colour(picture, 0, 0) == WHITE)


@ONCE
def loaded_fonts_pages_and_fifty_rows(pc):
    print_text(pc, b"!")
    pc.write(BUFFER, bytes([0xff] * 16))
    pc.call(0x10, ax=0x1100, bh=16, cx=1, dx=ord("!"))
    see(pc, lambda picture: colour_at(picture, 0, 0, 720, 400) == GREY)
    pc.call(0x10, ax=0x1112)
    pc.write(TEXT + 0x2000 + 2 * (49 * 80 + 5), b" \x40")
    pc.call(0x10, ax=0x0501)
    see(pc, lambda picture: [cell_colour(picture, 5, row, 50) for row in (48, 49)] == [BLACK, RED])


@ONCE
def cga_modes_show_and_planar_ones_are_refused(pc):
    pc.call(0x10, ax=4)
    pc.call(0x10, ax=0x0c02, cx=317, dx=199)
    see(pc, lambda picture: colour_at(picture, 317, 199, 320, 200) == (255, 85, 255))
    pc.call(0x10, ax=6)
    pc.call(0x10, ax=0x0c01, cx=9, dx=2)
    see(pc, lambda picture: colour_at(picture, 9, 2, 640, 200) == WHITE)
    pc.call(0x10, ax=0x12)
    assert pc.call(0x10, ah=0x0f).al == 6
    pc.session.wait_for("downshift: video modes 0Dh to 12h need a VGA adapter")


@on("ramfb, one CPU", "ramfb, two CPUs")
def vbe_gives_the_framebuffer_to_the_payload(pc):
    print_text(pc, b" ", 0x70)
    see(pc, lambda picture: cell_colour(picture, 0, 0) == GREY)
    assert pc.call(0x10, ax=0x4f00).ax == 0x4f
    assert pc.read(BUFFER, 6) == b"VESA\0\2"
    offset, segment = struct.unpack("<HH", pc.read(BUFFER + 14, 4))
    mode, end = struct.unpack("<HH", pc.read(segment * 16 + offset, 4))
    assert end == 0xffff and pc.call(0x10, ax=0x4f01, cx=mode).ax == 0x4f
    pitch, width, height = struct.unpack("<3H", pc.read(BUFFER + 16, 6))
    address = pc.number(BUFFER + 40, 4)
    assert pc.call(0x10, ax=0x4f11, bl=1).ax == 0x4f
    assert struct.unpack("<HH", pc.read(BUFFER, 4)) == (width, height)

    assert pc.call(0x10, ax=0x4f02, bx=0x4000 | mode).ax == 0x4f
    with pc.in_mode("protected"):
        pc.write(address + (height - 1) * pitch + (width - 1) * 4, b"\x33\x22\x11")
    time.sleep(0.6)  # time for a painter that had not stopped to blink the cursor
    picture = pc.session.screenshot()
    assert (picture.width, picture.height) == (width, height)
    assert picture.rgb == bytes(len(picture.rgb) - 3) + b"\x11\x22\x33"


@on("ramfb, two CPUs")
def the_bios_paints_again_when_the_payload_takes_the_second_cpu(pc):
    with pc.in_mode("protected"):
        pc.write_register(0xfee00310, 1 << 24)
        pc.write_register(0xfee00300, 0x4500)  # INIT
    pc.session.wait_until(lambda: "EIP=0000fff0" in pc.session.monitor("info registers 1"))
    print_text(pc, b"alone")
    see(pc, lambda picture: shows(picture, "alone", 0))


@on("empty window")
def without_a_window_the_user_is_told_and_the_dac_ports_work(pc):
    pc.session.wait_for("direct writes to the screen will not show")
    pc.call(0x10, ax=0x13)
    pc.call(0x10, ax=0x0c09, cx=10, dx=20)
    pc.outb(0x3c8, 9)
    pc.outb(0x3c9, 63, 0, 63)
    see(pc, lambda picture: colour_at(picture, 10, 20, 320, 200) == (255, 0, 255))
    assert pc.call(0x10, ah=0x0d, cx=10, dx=20).al == 9


@on("Blt only")
def a_blt_only_display_keeps_the_firmware(pc):
    pc.session.wait_for("keeping boot services: the display has no framebuffer")


@pytest.mark.parametrize("degrees, assist, machine", [
    (90, "no", "-vga none -device virtio-gpu-pci"), (270, "yes", "-vga std -smp 2")])
def test_rotate_turns_text_and_graphics(degrees, assist, machine):
    options = ("--set", f"rotate={degrees}", "--set", f"assist={assist}")
    with remote_machine(lambda qemu: Session(remote_program(), *options,
                                             qemu=[*machine.split(), *qemu])) as pc:
        pc.call(0x10, ax=3)
        print_text(pc, b"Upright", 0x1f, row=2)
        see(pc, lambda picture: shows(turned_back(picture, degrees), "Upright", 2))
        pc.call(0x10, ax=0x13)
        pc.fill(PIXELS + 199 * 320 + 319, 1, 4)
        see(pc, lambda picture: colour_at(turned_back(picture, degrees), 319, 199, 320, 200) == RED)


def test_rotate_turns_the_step_that_a_hang_leaves_behind(tmp_path):
    stick = staged_stick(tmp_path, "hang-at-exit", "--set", "verbose=yes", "--set", "rotate=180")
    with Session.on_ovmf(stick) as machine:
        machine.wait_for("stager: hanging")
        assert corner_line(turned_back(machine.screenshot(), 180), 15) == "step 1: exiting"


def test_the_tour_shows_on_an_odd_framebuffer_above_4_gib(tmp_path):
    stick = staged_stick(tmp_path, "odd-framebuffer", "--set", "on_exit=wait")
    with Session(stick, qemu="-vga none -device ramfb -m 4G -smp 2".split()) as machine:
        found = machine.wait_for(re.compile(r"framebuffer at (\w+), (\d+)x(\d+), pitch (\d+)\n"))
        address, (width, height, pitch) = int(found[1], 16), map(int, found.groups()[1:])

        def look():
            memory = machine.memory(address, pitch * height)
            rows = (memory[y * pitch:y * pitch + width * 3] for y in range(height))
            return Picture(width, height, b"".join(rows))

        machine.wait_for("downshift: exit 0")
        machine.wait_until(lambda: shows(look(), "downshift: exit 0", 23))
        picture = look()
    assert address > 1 << 32
    assert cell_colour(picture, 0, 22) == BLUE
    assert picture.pixel(100, 700) == BLACK, "beside the 4:3 picture"


def test_one_cpu_shows_the_last_words_of_a_program_that_halts_for_good(tmp_path):
    sector = tmp_path / "halt.bin"
    sector.write_bytes(bytes.fromhex("fa b8510e cd10 f4").ljust(510, b"\0") + b"\x55\xaa")  # "Q"
    with Session(sector, "--set", "assist=no", qemu="-vga none -device ramfb".split()) as machine:
        machine.wait_until(lambda: shows(machine.screenshot(), "Q", 2))


@pytest.mark.parametrize("choice, cause", [
    ("vga", "no VGA adapter answers"), ("framebuffer", "the firmware has no graphics output")])
def test_a_display_that_is_not_there_is_an_error(choice, cause):
    result = run(build_guest("print_tail.S"), "--set", f"display={choice}", qemu=["-vga", "none"])
    assert result.code == 125
    assert f"downshift: error: display = {choice}: {cause}" in result.output
