"""Every source tells the payload of the same machine, which is the one that it gets."""

import re
import struct
import subprocess
from contextlib import contextmanager

import pytest

from harness import MODERN, Session, build_guest, run
from harness.disks import DISK_SECTORS, FLOPPY_SECTORS, SECTOR
from harness.remote import BUFFER, remote_image, remote_machine, remote_program
from harness.rom_tables import acpi_tables, madt_cpus, mp_entries

MIB = 1 << 20
SEGMENT_F000 = 0xf0000, 0x10000
APIC_COMMAND = 0xfee00300
PIIX3_IDE, BAR4 = 0x70108086, 0x20
HINT = "a system with its own disk drivers needs assist = yes to find its image"


@contextmanager
def machine(payload, *options, qemu=()):
    with remote_machine(lambda more: Session(payload, *options, qemu=[*qemu, *more])) as remote:
        yield remote


@pytest.fixture(scope="module")
def pc(tmp_path_factory):
    folder = tmp_path_factory.mktemp("described")
    (folder / "a.img").write_bytes(bytes(FLOPPY_SECTORS * SECTOR))
    with machine(remote_image(folder / "c.img", DISK_SECTORS), *MODERN, "--add", folder / "a.img",
                 "--set", "drive=a.img") as remote:
        yield remote


def cpus_listed(pc):
    rom = pc.session.memory(*SEGMENT_F000)
    return [[id for id, _ in mp_entries(pc.session, rom)[0]],
            *(madt_cpus(acpi_tables(pc.session, rom, wide)[b"APIC"][0]) for wide in (False, True))]


def memory_map(pc):
    entries, next_one = [], 0
    while next_one or not entries:
        next_one = pc.call(0x15, eax=0xe820, edx=0x534d4150, ecx=20, ebx=next_one).ebx
        entries.append(struct.unpack("<QQI", pc.read(BUFFER, 20)))
    return entries


def assert_memory_is_in_one_piece(pc, total):
    entries, sizes = memory_map(pc), pc.call(0x15, ax=0xe801)
    assert len(entries) <= 12
    start, size, kind = entries[2]
    assert (start, kind) == (MIB, 1) and size >= total * 3 // 4
    assert (sizes.ax, sizes.bx) == (15 * 1024, (size - 15 * MIB) >> 16)


def test_one_cpu_is_listed_everywhere_and_no_other_starts(pc):
    assert cpus_listed(pc) == [[0]] * 3
    assert pc.execute("mov $1, %eax; cpuid").ebx >> 16 & 0xff <= 1
    pc.write(0x30000, bytes.fromhex("2ec6061000 01 f4 ebfd").ljust(17, b"\0"))  # marks byte 10h
    with pc.in_mode("protected"):
        for message in (0xc4500, 0xc4630, 0xc4630):  # INIT and STARTUP, to all others
            pc.write_register(APIC_COMMAND, message)
    pc.call(0x15, ah=0x86, cx=3)
    assert pc.read(0x30010, 1) == b"\0"


def test_acpi_names_the_stand_ins_in_byte_code_that_runs(pc, tmp_path):
    tables = acpi_tables(pc.session, pc.session.memory(*SEGMENT_F000), wide=True)
    assert tables[b"FACP"][0][109] & 0x06 == 0x02, "an 8042, and a VGA"
    (tmp_path / "dsdt.aml").write_bytes(tables[b"DSDT"][0])
    (tmp_path / "ssdt.aml").write_bytes(tables[b"SSDT"][-1])
    subprocess.run(["iasl", "-e", "dsdt.aml", "-d", "ssdt.aml"], cwd=tmp_path, check=True)
    source = (tmp_path / "ssdt.dsl").read_text()
    assert re.findall(r'EisaId \("(\w+)', source) == ["PNP0303", "PNP0F13", "PNP0700"]
    assert re.findall(r"0x(\w+), +// Range Minimum", source) == ["0060", "0064", "03F2", "03F7"]
    assert re.findall(r"\{(\d+)\}", source) == ["1", "12", "6", "2"]
    ran = subprocess.check_output(["acpiexec", "-b", r"resources \_SB.PCI0.DSH0", "dsdt.aml",
                                   "ssdt.aml"], cwd=tmp_path, text=True, stderr=subprocess.STDOUT)
    # A later acpiexec says that of every IRQ, whose type is 0.
    assert "Address Minimum : 0064" in ran and not re.search("Error(?!: Invalid Zero Res)", ran)


def test_both_doors_show_the_ide_function_and_its_ports_follow_the_bar(pc):
    def by_ports(place, offset):
        pc.write_port(0xcf8, 1 << 31 | place << 8 | offset)
        return pc.read_port(0xcfc)

    mcfg = acpi_tables(pc.session, pc.session.memory(*SEGMENT_F000), wide=True)[b"MCFG"][0]
    [place] = [place for place in range(0, 256, 8) if by_ports(place, 0) == PIIX3_IDE]
    page, old = struct.unpack_from("<Q", mcfg, 44)[0] + (place << 12), by_ports(place, BAR4) - 1
    pc.write_port(old + 4, 0x12345678)
    with pc.in_mode("protected"):
        pc.write_register(page + BAR4, 0xe800)
        for offset in range(0, 0x50, 4):
            assert pc.read_register(page + offset) == by_ports(place, offset)
    assert (pc.read_port(0xe804), pc.read_port(old + 4)) == (0x12345678, 0xffffffff)


def test_memory_is_in_one_piece(pc):
    assert_memory_is_in_one_piece(pc, 512 * MIB)


@pytest.mark.parametrize("firmware", [(), ("--uefi", "ia32")], ids=["x64", "ia32"])
def test_a_kept_firmware_works_on_after_the_payload_has_used_its_old_place(tmp_path, firmware):
    with machine(remote_image(tmp_path / "a.img"), *firmware, "--set", "writable=yes",
                 qemu=["-m", "512M"]) as pc:
        assert_memory_is_in_one_piece(pc, 512 * MIB)
        pc.write(0x22000, bytes(8) + struct.pack("<QHI", 0x008f92000000ffff, 15, 0x22000))
        pc.execute("""
            mov $0x2201, %ax; mov %ax, %es; lgdtl %es:0; mov $0x11, %eax; mov %eax, %cr0
            mov $8, %ax; mov %ax, %es; mov $0x200000, %edi; mov $0x600000, %ecx
            mov $0xcccccccc, %eax; cld; addr32 rep stosl; mov $0x10, %eax; mov %eax, %cr0""")
        pc.write(BUFFER, b"still there".ljust(SECTOR))
        assert pc.call(0x13, ax=0x0301, cx=0x2001).ah == 0
        assert pc.session.memory(8 * MIB, 16 * MIB) == b"\xcc" * 16 * MIB


def test_cpus_all_lists_them_and_keeps_real_disks_from_the_stand_ins(tmp_path):
    with machine(remote_image(tmp_path / "a.img"), *MODERN, "--set", "cpus=all", "--set",
                 "drive=disk:self") as pc:
        assert cpus_listed(pc) == [[0, 1, 2, 3]] * 3
        pc.session.wait_for("drive 80h is behind no controller: with cpus = all")


def test_acpi_no_leaves_only_the_mp_table():
    with machine(remote_program(), "--set", "acpi=no", qemu=["-smp", "2"]) as pc:
        assert b"RSD PTR " not in pc.session.memory(0x9fc00, 0x400) + pc.session.memory(
            0xe0000, 0x20000)
        assert len(mp_entries(pc.session, pc.session.memory(*SEGMENT_F000))[0]) == 2
        assert len(memory_map(pc)) <= 12


def test_an_image_on_a_machine_that_lacks_nothing_gets_a_hint(tmp_path):
    assert HINT in run(remote_image(tmp_path / "a.img"), "--expect", "exiting boot",
                       "--expect", HINT).output
    assert HINT not in run(build_guest("print_tail.S")).output
