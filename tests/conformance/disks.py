"""int 13h"""

import struct

from .record import BDA, BUFFER, BUFFER_SEGMENT, TABLE


def by_geometry(record, drive):
    pc = record.pc

    def call(name, **values):
        pc.fill(BUFFER, 16, 0)
        return record.call(f"drive {drive:02X}h: {name}", 0x13, **{"dl": drive, **values})

    def read(name, count, **place):
        call(name, ah=2, al=count, bx=0, **place)
        record[f"drive {drive:02X}h: {name}: data"] = pc.read(BUFFER, 12).decode()

    call("reset", ah=0)
    call("geometry", ah=8, ignore=("es", "di"))
    call("type", ah=0x15)
    read("read", 1, cx=0x0503, dh=1)
    read("read to the next head", 3, cx=0x0512 if drive == 0 else 0x053f, dh=0)
    record[f"drive {drive:02X}h: third sector"] = pc.read(BUFFER + 1024, 12).decode()
    call("verify", ax=0x0402, cx=0x0503, dh=1)
    read("sector 0", 1, cx=0x0500, dh=0)
    call("status after an error", ah=1)
    read("no sectors", 0, cx=0x0501, dh=0)
    read("head past the last", 1, cx=0x0501, dh=16)
    read("cylinder past the last", 1, cx=0x6001, dh=0)
    pc.write(BUFFER + 512, b"written here")
    call("write", ax=0x0301, bx=512, cx=0x0601, dh=0)
    read("read back", 1, cx=0x0601, dh=0)
    call("status after success", ah=1)
    call("extensions", ah=0x41, bx=0x55aa)
    call("unknown function", ah=0x7e)
    call("the next drive", ah=8, dl=drive + 1)
    record.memory(f"drive {drive:02X}h: disks in the BDA", BDA + 0x75, 1)


def floppy(record):
    by_geometry(record, 0x00)
    answer = record.pc.call(0x13, ah=8)
    record.memory("diskette parameters", answer.es * 16 + answer.di, 11)
    record.call("media change", 0x13, ah=0x16, dl=0)
    record.call("equipment", 0x11)


def hard_disk(record):
    pc = record.pc
    by_geometry(record, 0x80)

    def transfer(name, function, sector, count, offset=0x200):
        pc.write(TABLE, struct.pack("<BBHHHQ", 16, 0, count, offset, BUFFER_SEGMENT, sector))
        record.call(name, 0x13, ah=function, al=0, dl=0x80)
        record.memory(f"{name}: count", TABLE + 2, 2)

    transfer("EDD read", 0x42, 20000, 2)
    record["EDD read: data"] = pc.read(BUFFER + 0x400, 14).decode()
    transfer("EDD write", 0x43, 300, 1, offset=0x400)
    transfer("EDD read back", 0x42, 300, 1)
    record["EDD read back: data"] = pc.read(BUFFER + 0x200, 14).decode()
    transfer("EDD verify", 0x44, 300, 4)
    transfer("EDD seek", 0x47, 300, 0)
    transfer("EDD read of nothing", 0x42, 300, 0)
    transfer("EDD read past the end", 0x42, 20160, 1)
    transfer("EDD read far past the end", 0x42, 1 << 32, 1)
    transfer("EDD read of too much", 0x42, 300, 129)
    for room in (0x10, 0x1a):
        pc.write(TABLE, struct.pack("<H", room) + bytes(40))
        record.call(f"EDD parameters in {room} bytes", 0x13, ah=0x48, dl=0x80)
        record.memory(f"EDD parameters in {room} bytes: table", TABLE, 30)
    for function in (0x09, 0x0c, 0x0d, 0x10, 0x11, 0x14, 0x45, 0x46, 0x49):
        record.call(f"disk function {function:02X}h", 0x13, ah=function, al=0, cx=1, dx=0x80)
    table = pc.number(0x41 * 4 + 2, 2) * 16 + pc.number(0x41 * 4, 2)
    record["disk table"] = str(struct.unpack("<HB11xBx", pc.read(table, 16)))
