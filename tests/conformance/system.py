"""int 11h, 12h, 14h, 15h, 17h and 1Ah"""

import struct

from .record import BDA, BUFFER, TABLE

HIGH = 0x200000


def descriptor(base):
    return struct.pack("<HHBBBB", 0xffff, base & 0xffff, base >> 16 & 0xff, 0x93, 0, base >> 24)


def move(record, name, to, source, size):
    record.pc.write(TABLE, bytes(16) + descriptor(source) + descriptor(to) + bytes(16))
    record.call(name, 0x15, ah=0x87, cx=size // 2)


def memory(record):
    pc = record.pc
    record.call("conventional memory", 0x12)
    record.call("extended memory", 0x15, ah=0x88)
    record.call("E801h", 0x15, ax=0xe801)
    record.call("E820h", 0x15, eax=0xe820, ebx=0, ecx=24, edx=0x534d4150)
    record.call("E820h without its signature", 0x15, eax=0xe820, ebx=0, ecx=24)
    record.call("EBDA", 0x15, ah=0xc1, ignore=("es",))
    table = record.call("configuration", 0x15, ah=0xc0, ignore=("es", "bx"))
    record.memory("configuration: table", table.es * 16 + table.bx, 10)
    record.call("A20 ways", 0x15, ax=0x2403)
    for function in (0, 1):
        record.call(f"A20 to {function}", 0x15, ax=0x2400 + function)
        pc.write(BUFFER, b"moved %d!" % function)
        move(record, f"move up with A20 {function}", HIGH + 0x100000, BUFFER, 8)
        move(record, f"move down with A20 {function}", BUFFER + 16, HIGH + 0x100000, 8)
        record[f"moved with A20 {function}"] = pc.read(BUFFER + 16, 8).decode()
        record.call(f"A20 at {function}", 0x15, ax=0x2402)


def hooks_and_power(record):
    for function in (0x4f, 0x85, 0x90, 0x91, 0x7e):
        record.call(f"system function {function:02X}h", 0x15, ah=function)
    record.call("APM check", 0x15, ax=0x5300, bx=0)
    record.call("APM connect", 0x15, ax=0x5301, bx=0)
    record.call("APM version", 0x15, ax=0x530e, bx=0, cx=0x0102)
    record.call("APM event", 0x15, ax=0x530b)
    record.call("APM disconnect", 0x15, ax=0x5304, bx=0)


def time(record):
    pc = record.pc
    record.call("set the date", 0x1a, ah=5, cx=0x1999, dx=0x1231)
    record.call("set the time", 0x1a, ah=3, cx=0x2145, dx=0x0000)
    record.call("get the date", 0x1a, ah=4)
    record.call("get the time", 0x1a, ah=2, ignore=("dh",))
    for register in (0x02, 0x04, 0x07, 0x08, 0x09):
        pc.outb(0x70, register)
        record[f"clock register {register}"] = bytes([pc.inb(0x71)])
    record.call("set the ticks", 0x1a, ah=1, cx=0x18, dx=0xaf)
    pc.session.wait_until(lambda: pc.number(BDA + 0x70, 1))
    record.call("midnight", 0x1a, ah=0, ignore=("dx",))
    record.call("after midnight", 0x1a, ah=0, ignore=("dx",))
    record.call("unknown time function", 0x1a, ah=0x7e)
    record.call("wait", 0x15, ah=0x86, cx=0, dx=2000)

    pc.write(BUFFER, b"\x01")
    record.call("event wait", 0x15, ax=0x8300, bx=0, cx=0, dx=20000)
    pc.session.wait_until(lambda: pc.read(BUFFER, 1) != b"\x01")
    record.memory("event wait: flag", BUFFER, 1)
    with pc.hook(0x4a, "movb $1, %cs:0x0f; iret; .org 0x10") as alarm:
        record.call("set the alarm", 0x1a, ah=6, cx=0xffff, dh=0xff)
        record.call("set the alarm again", 0x1a, ah=6, cx=0xffff, dh=0xff)
        pc.session.wait_until(lambda: pc.number(alarm + 0x0f, 1))
        record.call("cancel the alarm", 0x1a, ah=7)
    with pc.hook(0x1c, "incb %cs:0x0f; iret; .org 0x10") as ticks:
        pc.session.wait_until(lambda: pc.number(ticks + 0x0f, 1) > 1)


def pci(record):
    record.call("PCI check", 0x1a, ax=0xb101)
    found = record.call("PCI class", 0x1a, ax=0xb103, ecx=0x030000, si=0)
    record.call("PCI class, a second time", 0x1a, ax=0xb103, ecx=0x030000, si=1)
    record.call("PCI function of a device", 0x1a, ax=0xb102, cx=0x7010, dx=0x8086, si=0)
    record.call("PCI device that is not there", 0x1a, ax=0xb102, cx=0x1234, dx=0x5678, si=0)
    record.call("PCI write", 0x1a, ax=0xb10b, bx=found.bx, di=0x3c, cl=0x0b)
    for function, register in ((8, 0x3c), (9, 2), (10, 0)):
        record.call(f"PCI read {function}", 0x1a, ax=0xb100 + function, bx=found.bx, di=register)
    record.call("unknown PCI function", 0x1a, ax=0xb17e)


def ports(record):
    record.memory("ports in the BDA", BDA, 14)
    record.call("serial status", 0x14, ah=3, dx=0)
    record.call("serial send", 0x14, ax=0x012a, dx=0)
    record.call("serial port that is not there", 0x14, ah=3, dx=3)
    record.call("printer initialise", 0x17, ah=1, dx=0)
    record.call("printer status", 0x17, ah=2, dx=0)
    record.call("printer that is not there", 0x17, ah=2, dx=2)


def mouse(record):
    pc = record.pc
    # Keeps the status, X and Y from its stack.
    handler = pc.load_code("""push %bp; mov %sp, %bp; push %ax
        mov 12(%bp), %al; mov %al, %cs:0x40; mov 10(%bp), %al; mov %al, %cs:0x41
        mov 8(%bp), %al; mov %al, %cs:0x42; pop %ax; pop %bp; lret; .org 0x44""")
    record.call("mouse without a handler", 0x15, ax=0xc200, bh=1)
    record.call("mouse initialise", 0x15, ax=0xc205, bh=3)
    record.call("mouse reset", 0x15, ax=0xc201)
    record.call("mouse rate", 0x15, ax=0xc202, bh=2)
    record.call("mouse resolution", 0x15, ax=0xc203, bh=3)
    record.call("mouse scaling", 0x15, ax=0xc206, bh=1)
    record.call("mouse type", 0x15, ax=0xc204)
    record.call("mouse status", 0x15, ax=0xc206, bh=0)
    record.call("mouse handler", 0x15, ax=0xc207, es=handler, bx=0)
    record.call("mouse on", 0x15, ax=0xc200, bh=1)
    pc.session.qmp.execute("input-send-event", {"events": [
        {"type": "rel", "data": {"axis": "x", "value": 5}},
        {"type": "rel", "data": {"axis": "y", "value": 7}},
        {"type": "btn", "data": {"button": "left", "down": True}}]})
    pc.session.wait_until(lambda: pc.number(handler * 16 + 0x42, 1))
    record.memory("mouse packet", handler * 16 + 0x40, 3)
    record.call("mouse off", 0x15, ax=0xc200, bh=0)


QUESTIONS = (memory, hooks_and_power, time, pci, ports, mouse)
