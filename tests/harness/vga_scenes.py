"""Screens for two VGAs to agree on. Each function sets one up on a remote machine."""

SEQUENCER, GRAPHICS, CRTC = 0x3c4, 0x3ce, 0x3d4
SCENES = {}
# The bits of a colour level that must agree. The painter widens a level by repeating its first
# bits. QEMU repeats the last of a six-bit one, and fills up those of 15-bit colour with zeros.
ALL_BITS, SIX_BITS, FIVE_BITS = 0xff, 0xfc, 0xf8


def scene(width, height, bits=SIX_BITS):
    """The size is that of the picture, in pixels or in the dots of text."""
    def register(draw):
        SCENES[draw.__name__] = (draw, width, height, bits)
        return draw
    return register


def out(group, *pairs):
    """Assembler that writes registers, each given as index * 256 + value."""
    return f"mov ${group}, %dx\n" + "".join(
        f"mov ${pair % 256 << 8 | pair >> 8}, %ax; out %ax, %dx\n" for pair in pairs)


def noise(segment, words, seed=1):
    """Assembler that fills memory with random numbers."""
    return f"""push ${segment}; pop %es; xor %di, %di; mov ${words}, %cx; mov ${seed}, %ebx; cld
        1: imul $1664525, %ebx; add $1013904223, %ebx; mov %ebx, %eax; shr $16, %eax; stosw
        loop 1b\n"""


def plane_noise(words):
    return "".join(out(SEQUENCER, 0x200 | 1 << plane) + noise(0xa000, words, plane)
                   for plane in range(4))


def text(pc, mode, *font_calls):
    """Nothing blinks. B0h to BFh are left out: QEMU gives them a ninth dot, and a VGA none."""
    pc.call(0x10, ax=mode)
    for ax, bl in font_calls:
        pc.call(0x10, ax=ax, bl=bl)
    pc.call(0x10, ax=0x1003, bl=0)
    pc.call(0x10, ah=1, cx=0x2000)
    pc.execute(noise(0xb800, 0x4000, mode) + """
        2: sub $2, %di; mov %es:(%di), %al; and $0xf0, %al; cmp $0xb0, %al; jne 3f
        subb $0x80, %es:(%di)
        3: test %di, %di; jnz 2b""")


@scene(720, 400)
def text_on_another_page(pc):
    text(pc, 3)
    pc.call(0x10, ax=0x0502)


@scene(720, 400)
def fifty_rows(pc):
    text(pc, 3, (0x1112, 0))


@scene(720, 400)
def two_fonts(pc):
    text(pc, 3, (0x1101, 5), (0x1103, 0x24))


@scene(640, 400)
def a_hundred_rows_of_eight_dot_cells(pc):
    text(pc, 3)
    pc.execute(out(SEQUENCER, 0x101) + out(CRTC, 0x943))
    pc.call(0x10, ax=0x1000, bx=0x0013)


def bios_graphics(mode, width, height, fill):
    def draw(pc):
        pc.call(0x10, ax=mode)
        pc.execute(fill)
    SCENES[f"mode_{mode:x}h"] = (draw, width, height, SIX_BITS)


bios_graphics(0x04, 320, 200, noise(0xb800, 0x2000))
bios_graphics(0x06, 640, 200, noise(0xb800, 0x2000))
bios_graphics(0x0d, 320, 200, plane_noise(4000))
bios_graphics(0x13, 320, 200, noise(0xa000, 32000))


@scene(640, 480)
def planar_with_a_wide_line_a_start_address_and_a_split(pc):
    pc.call(0x10, ax=0x12)
    pc.execute(plane_noise(0x8000) + out(CRTC, 0x1332, 0xc12, 0xd34, 0x900, 0x1840))


@scene(320, 240)
def mode_x_on_its_second_page_above_a_split(pc):
    pc.call(0x10, ax=0x13)
    pc.outb(0x3c2, 0xe3)
    pc.execute(out(SEQUENCER, 0x406)
               + out(CRTC, 0x112c, 0x60d, 0x73e, 0x901, 0x10ea, 0x12df, 0x1400, 0x15e7, 0x1606,
                     0x17e3, 0xc4b, 0x188f) + plane_noise(0x8000))


def set_vbe_mode(pc, number, banks):
    assert pc.call(0x10, ax=0x4f02, bx=number).ax == 0x4f
    for bank in range(banks):
        assert pc.call(0x10, ax=0x4f05, dx=bank).ax == 0x4f
        pc.execute(noise(0xa000, 0x8000, bank))


def direct_colour(bits, number):
    SCENES[f"vbe_{bits}_bits"] = (lambda pc: set_vbe_mode(pc, number, 4), 320, 200,
                                  FIVE_BITS if bits == 15 else ALL_BITS)


for each in ((15, 0x10d), (16, 0x10e), (24, 0x10f), (32, 0x140)):
    direct_colour(*each)


@scene(640, 400, ALL_BITS)
def vbe_with_a_wide_dac_a_wide_line_and_an_offset(pc):
    set_vbe_mode(pc, 0x100, 6)
    assert pc.call(0x10, ax=0x4f08, bx=0x0800).bh == 8
    pc.execute(noise(0x5000, 512))
    assert pc.call(0x10, ax=0x4f09, cx=256).ax == 0x4f
    assert pc.call(0x10, ax=0x4f06, cx=800).bx == 800
    assert pc.call(0x10, ax=0x4f07, cx=12, dx=30).ax == 0x4f
