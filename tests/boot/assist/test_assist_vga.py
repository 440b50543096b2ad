"""The assist's VGA: beside QEMU's own, and on each kind of display."""

import operator
import random
import re
import struct

import pytest

from downshift_cli.machine.picture import Picture
from harness import BOCHS, Session, build_guest, run
from harness.reading import colour_at, shows
from harness.remote import BUFFER, BUFFER_SEGMENT, remote_machine, remote_program
from harness.staging import staged_stick
from harness.vga_scenes import CRTC, GRAPHICS, SCENES, SEQUENCER, out

ASSISTED = ("--set", "assist=yes", "--set", "display=framebuffer")
NESTING_CPU = ("-cpu", "qemu64,+svm,+npt")
# On this, every dot of text has a pixel in its middle that is wholly its own.
WIDE_DISPLAY = "-vga none -device bochs-display,xres=1600,yres=1200"


def machine(*options, qemu=""):
    return remote_machine(lambda more: Session(remote_program(), *options,
                                               qemu=[*qemu.split(), *more]))


@pytest.fixture(scope="module")
def both():
    with machine() as qemus, machine(*ASSISTED, qemu=WIDE_DISPLAY) as ours:
        yield qemus, ours


def samples(picture, width, height, shape=None):
    """The middle of each pixel of a picture, which has that shape or else fills the screen."""
    high = picture.width * shape[1] // shape[0] if shape else picture.height
    top = (picture.height - high) // 2
    pick = operator.itemgetter(*[(2 * x + 1) * picture.width // (2 * width) * 3 + channel
                                 for x in range(width) for channel in range(3)])
    return b"".join(bytes(pick(picture.row(top + (2 * y + 1) * high // (2 * height))))
                    for y in range(height))


@pytest.mark.parametrize("name", SCENES)
def test_the_picture_is_qemus(both, name):
    draw, width, height, bits = SCENES[name]
    qemus, ours = both
    own_shape = (width, height) if name.startswith("vbe") else None
    for pc in both:
        draw(pc)

    def look(pc, shape=None):
        return samples(pc.session.screenshot(), width, height, shape).translate(
            bytes(level & bits for level in range(256)))

    expected = look(qemus)
    assert len(set(expected)) > 1
    ours.session.wait_until(lambda: look(ours, own_shape) == expected, name)


def random_accesses(chance, count):
    """Assembler that leaves what it reads at ES:DI. Reads and writes come as a driver's would."""
    registers = [(SEQUENCER, 2, 0x0f), (GRAPHICS, 0, 0x0f), (GRAPHICS, 1, 0x0f),
                 (GRAPHICS, 2, 0x0f), (GRAPHICS, 3, 0x1f), (GRAPHICS, 4, 0x03),
                 (GRAPHICS, 5, 0x0b), (GRAPHICS, 7, 0x0f), (GRAPHICS, 8, 0xff)]
    source = "push $0xa000; pop %ds; cld\n"
    for _ in range(count):
        group, index, bits = chance.choice(registers)
        here, there, value = chance.randrange(64), chance.randrange(64), chance.getrandbits(16)
        source += out(group, index << 8 | chance.randrange(256) & bits)
        # QEMU reads a word at an odd address as two words, and so latches another byte.
        source += f"mov {here & ~1}, %ax; stosw\n" + chance.choice([
            f"movb ${value % 256}, {there}", f"movw ${value}, {there}",
            f"xorb ${value % 256}, {there}", f"xchg %al, {there}; stosb",
            f"push %es; push %di; push %ds; pop %es; mov ${here}, %si; mov ${there}, %di\n"
            "mov $5, %cx; rep movsb; pop %di; pop %es"]) + "\n"
    return source


# Only with plain addresses: in odd/even and chain-4 modes, QEMU leaves out the latches and the
# logic, and keeps a byte at another offset of its plane than a VGA does.
def test_memory_reads_as_qemus_does(both):
    source, read = random_accesses(random.Random(1), 400), []
    for pc in both:
        pc.call(0x10, ax=0x12)
        read.append(pc.read(BUFFER, pc.execute(source).di))
    assert read[0] == read[1] and len(set(read[0])) > 50


@pytest.mark.parametrize("mode", (3, 7, 0x12, 0x13))
def test_registers_read_as_qemus_do(both, mode):
    groups = ((SEQUENCER, 5), (GRAPHICS, 9), (0x3b4 if mode == 7 else CRTC, 25))
    source = "cld\n" + "".join(
        f"mov ${group}, %dx; mov ${index}, %al; out %al, %dx; inc %dx; insb\n"
        for group, count in groups for index in range(count))
    source += "".join(f"mov ${port}, %dx; insb\n" for port in (0x3c0, 0x3c7, 0x3c8, 0x3cc))
    read = []
    for pc in both:
        pc.call(0x10, ax=mode)
        size = pc.execute(source).di
        pc.call(0x10, ax=0x1009, dx=size)
        pc.call(0x10, ax=0x1017, cx=256, dx=size + 17)
        read.append(pc.read(BUFFER, size + 17 + 768))
    assert read[0] == read[1]


def test_the_bios_and_a_program_take_turns_with_the_cursors_registers(both):
    def cursor(pc):
        return [pc.outb(CRTC, index) or pc.inb(CRTC + 1) for index in (0x0e, 0x0f)]

    for pc in both:
        pc.call(0x10, ax=3)
        pc.call(0x10, ah=2, dx=0x0a05)
        pc.call(0x10, ax=0x0e41)
        assert cursor(pc) == [0x03, 0x26]
        pc.call(0x10, ax=0x0e41)
        pc.write_port(CRTC, 0x010e, 2)
        assert cursor(pc) == [0x01, 0x27]


def test_a_program_that_polls_gets_seventy_retraces_a_second(both):
    """That is, about 18 ticks. A crowded host loses some of each, so the limits are wide."""
    pc = both[1]
    pc.call(0x10, ax=0x13)
    ticks = pc.execute("""sti; push $0x40; pop %ds; mov $0x3da, %dx; mov $70, %cx; mov 0x6c, %bx
        1: in %dx, %al; test $8, %al; jnz 1b
        2: in %dx, %al; test $8, %al; jz 2b
        loop 1b; mov 0x6c, %ax; sub %bx, %ax""").ax
    assert 9 <= ticks <= 200


def vbe_mode(pc, number):
    """Its pitch, width, height and address, or None."""
    if pc.call(0x10, ax=0x4f01, cx=number, es=BUFFER_SEGMENT).ax != 0x4f:
        return None
    return *struct.unpack("<3H", pc.read(BUFFER + 16, 6)), pc.number(BUFFER + 40, 4)


@pytest.mark.parametrize("display", [
    "-vga std", "-vga none -device ramfb -smp 2", "-vga none -device virtio-gpu-pci"])
def test_it_shows_while_the_guest_has_interrupts_off(display):
    with machine(*ASSISTED, qemu=display) as pc:
        def see(condition):
            pc.session.wait_until(lambda: condition(pc.session.screenshot()), "the picture")

        pc.call(0x10, ax=3)
        with pc.in_mode("protected"):
            pc.write(0xb8000 + 160, b"o\x0ff\x0ff\x0f")
            see(lambda picture: shows(picture, "off", 1))

        panel = pc.session.screenshot()
        pitch, width, height, address = vbe_mode(pc, 0x1f0)
        assert (width, height) == (panel.width, panel.height)
        assert vbe_mode(pc, 0x142) and not vbe_mode(pc, 0x147), "640x480, but not 1600x1200"
        assert pc.call(0x10, ax=0x4f02, bx=0x41f0).ax == 0x4f
        with pc.in_mode("protected"):
            pc.write(address + pitch * height - 4, b"\x33\x22\x11")
            see(lambda picture: picture.rgb == bytes(len(picture.rgb) - 3) + b"\x11\x22\x33")


def test_it_shows_on_an_odd_framebuffer_above_4_gib(tmp_path):
    # Mode 13h, a red pixel at the end of the screen, and a halt with interrupts off.
    sector = tmp_path / "pixel.bin"
    sector.write_bytes(bytes.fromhex("b81300 cd10 fa 6800a0 1f c606fff904 f4").ljust(510, b"\0")
                       + b"\x55\xaa")
    stick = staged_stick(tmp_path, "odd-framebuffer", sector, *ASSISTED)
    with Session(stick, qemu=[*NESTING_CPU, *"-vga none -device ramfb -m 4G".split()]) as session:
        found = session.wait_for(re.compile(r"framebuffer at (\w+), (\d+)x(\d+), pitch (\d+)\n"))
        address, (width, height, pitch) = int(found[1], 16), map(int, found.groups()[1:])
        assert address > 1 << 32

        def last_pixels():
            memory = session.memory(address, pitch * height)
            picture = Picture(width, height, b"".join(memory[y * pitch:][:width * 3]
                                                      for y in range(height)))
            return [colour_at(picture, x, 199, 320, 200) for x in (318, 319)]

        session.wait_until(lambda: last_pixels() == [(0, 0, 0), (170, 0, 0)], "the pixel")


def test_its_pages_follow_the_map_mask_under_vt_x():
    result = run(build_guest("assist/planes.c"), *BOCHS, "--set", "assist=yes",
                 "--set", "display=none")
    assert "VT-x stands in for a VGA" in result.output
    assert "planes: 200 201 202 203" in result.lines
