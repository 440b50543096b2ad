"""int 10h"""

import hashlib

from .record import BDA, BUFFER, TABLE

TEXT = 0xb8000
# SeaBIOS programs the CRTC at the last mode's port, so it needs two tries at the mono mode's ends.
MODES = (0, 1, 2, 3, 4, 5, 6, 7, 7, 0x0d, 0x0d, 0x0e, 0x0f, 0x10, 0x11, 0x12, 0x13)
GRAPHICS_MODES = (4, 6, 0x0d, 0x12, 0x13)


def digest(data):
    return hashlib.sha1(data).hexdigest()[:12]


def registers(pc, port, indices):
    values = bytearray()
    for index in indices:
        pc.outb(port, index)
        values.append(pc.inb(port + 1))
    return bytes(values)


def modes(record):
    pc = record.pc
    for mode in MODES:
        name = f"mode {mode:02X}h"
        record.call(f"{name}: set", 0x10, ax=mode)
        record.call(f"{name}: get", 0x10, ah=0x0f)
        record.memory(f"{name}: BDA geometry", BDA + 0x49, 0x17)
        record.memory(f"{name}: BDA rows", BDA + 0x84, 5)
        crtc = pc.number(BDA + 0x63, 2)
        record[f"{name}: CRTC"] = registers(pc, crtc, [*range(10), *range(12, 25)])
        record[f"{name}: sequencer"] = registers(pc, 0x3c4, range(5))
        record[f"{name}: graphics"] = registers(pc, 0x3ce, range(9))
        record[f"{name}: misc"] = f"{pc.inb(0x3cc):02x}"
        record[f"{name}: attributes"] = bytes(pc.call(0x10, ax=0x1007, bl=index).bh
                                              for index in range(0x15))
        pc.call(0x10, ax=0x1017, cx=256)
        record[f"{name}: DAC"] = digest(pc.read(BUFFER, 768))
    record.call("mode without clearing", 0x10, ax=0x83)
    record.call("mode without clearing: get", 0x10, ah=0x0f)


def text(record):
    pc = record.pc

    def screen(name):
        record[f"{name}: screen"] = digest(pc.read(TEXT, 4000))
        record.memory(f"{name}: cursors", BDA + 0x4e, 0x15)
        record[f"{name}: CRTC"] = registers(pc, 0x3d4, range(10, 16))

    def step(name, **values):
        record.call(name, 0x10, **values)
        screen(name)

    step("text", ax=3)
    step("set the cursor", ah=2, bh=0, dx=0x034d)
    step("write cells past the row's end", ax=0x0941, bx=0x001e, cx=200)
    step("write characters", ax=0x0a42, bx=0x0042, cx=5)
    record.call("read a cell", 0x10, ah=8, bh=0)
    record.call("get the cursor", 0x10, ah=3, bh=0)
    for character in b"wrap\b\b\t\a\r\n":
        pc.call(0x10, ah=0x0e, al=character)
    screen("teletype")
    pc.write(TABLE, b"a\x17b\x28\r\x01\n\x02c\x39\b\x03")
    for mode in range(4):
        step(f"string {mode}", ah=0x13, al=mode, bx=0x0071, cx=6, dx=0x174e + mode // 2 * 0x100)
    step("scroll a window up", ax=0x0602, bh=0x20, cx=0x0105, dx=0x1840)
    step("scroll a window down", ax=0x0703, bh=0x30, cx=0x0000, dx=0x0a30)
    step("scroll past the edges", ax=0x0601, bh=0x40, cx=0x0000, dx=0xffff)
    step("clear a window", ax=0x0700, bh=0x50, cx=0x0202, dx=0x0404)
    step("scroll more than the height", ax=0x0620, bh=0x60, cx=0x0000, dx=0x0101)
    for shape in (0x0607, 0x0007, 0x0407, 0x2000, 0x0d0e):
        step(f"cursor shape {shape:04X}", ah=1, cx=shape)
    step("cursor of page 2", ah=2, bh=2, dx=0x0102)
    step("write to page 2", ax=0x0943, bx=0x024f, cx=3)
    step("show page 2", ax=0x0502)
    record.memory("page 2", TEXT + 0x2000 + 160, 16)
    record.call("light pen", 0x10, ah=4)
    record.call("unknown video function", 0x10, ah=0x7e)


def fonts(record):
    for function in (0x12, 0x11, 0x14):
        record.pc.call(0x10, ax=3)
        name = f"font {function:02X}h"
        record.call(name, 0x10, ax=0x1100 + function, bl=0)
        record.memory(f"{name}: rows", BDA + 0x84, 3)
        record.memory(f"{name}: page size", BDA + 0x4c, 2)
        record[f"{name}: cell"] = registers(record.pc, 0x3d4, [9])
        record.call(f"{name}: find", 0x10, ax=0x1130, bh=6, ignore=("es", "bp"))


def palette(record):
    pc = record.pc
    pc.call(0x10, ax=3)
    record.call("set a palette register", 0x10, ax=0x1000, bx=0x2a05)
    record.call("set the border", 0x10, ax=0x1001, bh=0x11)
    record.call("get the border", 0x10, ax=0x1008)
    record.call("get the palette", 0x10, ax=0x1009, dx=0)
    record.memory("the palette", BUFFER, 17)
    record.call("blink off", 0x10, ax=0x1003, bx=0)
    record.call("blink off: register", 0x10, ax=0x1007, bl=0x10)
    record.call("set a colour", 0x10, ax=0x1010, bx=7, dh=1, cx=0x223f)
    record.call("get a colour", 0x10, ax=0x1015, bx=7)
    pc.write(BUFFER, bytes(range(10, 19)))
    record.call("set colours", 0x10, ax=0x1012, bx=8, cx=3, dx=0)
    record.call("sum to grey", 0x10, ax=0x101b, bx=7, cx=2)
    record.call("get colours", 0x10, ax=0x1017, bx=6, cx=6, dx=0)
    record.memory("the colours", BUFFER, 18)
    record.call("small colour pages", 0x10, ax=0x1013, bx=0x0100)
    record.call("select a colour page", 0x10, ax=0x1013, bx=0x0501)
    record.call("get the colour page", 0x10, ax=0x101a)
    record.call("get the DAC mask", 0x10, ax=0x1019)
    pc.call(0x10, ax=4)
    for choice in (0x0100, 0x0009, 0x0101):
        record.call(f"CGA palette {choice:04X}", 0x10, ah=0x0b, bx=choice)
        pc.call(0x10, ax=0x1009)
        record.memory(f"CGA palette {choice:04X}: registers", BUFFER, 4)


def queries(record):
    record.pc.call(0x10, ax=3)
    record.call("EGA information", 0x10, ah=0x12, bl=0x10)
    record.call("display combination", 0x10, ax=0x1a00)
    for function in (0x31, 0x32, 0x34, 0x36):
        record.call(f"alternate select {function:02X}h", 0x10, ax=0x1200, bl=function)
    record.call("video state", 0x10, ax=0x1b00, bx=0)
    record.memory("video state: table", TABLE + 4, 0x26)


def graphics(record):
    """With a font of the test's own, since the two BIOSes draw their letters differently."""
    pc = record.pc
    font = bytes((7 * index + index // 8) % 256 for index in range(2048))
    pc.write(TABLE, font)
    for mode in GRAPHICS_MODES:
        name = f"drawing in mode {mode:02X}h"
        pc.call(0x10, ax=mode)
        pc.call(0x10, ax=0x1121, bl=2, cx=8, bp=0x100)
        for x in range(24):
            pc.call(0x10, ah=0x0c, al=x, cx=100 + x, dx=50 + x % 3)
        record.call(f"{name}: XOR a pixel", 0x10, ax=0x0c83, bh=0, cx=101, dx=51)
        record.call(f"{name}: read a pixel", 0x10, ah=0x0d, bh=0, cx=107, dx=51)
        pc.call(0x10, ah=2, dx=0x0203)
        for character in b"Hi\r\nthere":
            pc.call(0x10, ah=0x0e, al=character, bl=0x0b)
        pc.call(0x10, ax=0x0941, bl=0x01, cx=3)
        picture = pc.session.screenshot
        record[f"{name}: picture"] = digest(picture().rgb)
        pc.call(0x10, ax=0x0601, bh=0, cx=0x0001, dx=0x0910)
        pc.call(0x10, ax=0x0702, bh=0, cx=0x0100, dx=0x0827)
        record[f"{name}: scrolled"] = digest(picture().rgb)
    pc.call(0x10, ax=3)


def vbe(record):
    pc = record.pc
    for mode in (0x144, 0x101, 0x111, 0x115):  # the first clears the most memory
        name = f"VBE mode {mode:X}h"
        record.call(f"{name}: describe", 0x10, ax=0x4f01, cx=mode)
        record.memory(f"{name}: geometry", TABLE + 0x10, 12)
        record.memory(f"{name}: colours", TABLE + 0x1f, 8)
        record.call(f"{name}: set", 0x10, ax=0x4f02, bx=mode)
        record.call(f"{name}: get", 0x10, ax=0x4f03)
        record.call(f"{name}: line length", 0x10, ax=0x4f06, bl=1)
        record.call(f"{name}: move the window", 0x10, ax=0x4f05, bx=0, dx=2)
        pc.fill(0xa0000, 3000, 0x2c)
        record.call(f"{name}: move the picture", 0x10, ax=0x4f07, bx=0, cx=0, dx=10)
        record.call(f"{name}: find the picture", 0x10, ax=0x4f07, bx=1)
        record[f"{name}: picture"] = digest(pc.session.screenshot().rgb)
    record.call("unknown VBE mode", 0x10, ax=0x4f02, bx=0x1dd)
    record.call("from VBE to text", 0x10, ax=0x4f02, bx=3)
    record["from VBE to text: size"] = str(pc.session.screenshot().width)


QUESTIONS = (modes, text, fonts, palette, queries, graphics, vbe)
