"""The BIOS in the ROM area, and what programs look for there."""

import re
import struct

import pytest

from harness import ROOT, Session, build_guest, run
from harness.remote import BUFFER, remote_image, remote_machine
from harness.rom_tables import mp_entries, scan
from harness.staging import staged_stick

IBM_ENTRIES = {0x05: 0xff54, 0x08: 0xfea5, 0x09: 0xe987, 0x0e: 0xef57, 0x10: 0xf065, 0x11: 0xf84d,
               0x12: 0xf841, 0x14: 0xe739, 0x15: 0xf859, 0x16: 0xe82e, 0x17: 0xefd2, 0x19: 0xe6f2,
               0x1a: 0xfe6e, 0x1c: 0xff53, 0x1d: 0xf0a4, 0x40: 0xec59}


@pytest.fixture(scope="module")
def pc(tmp_path_factory):
    image = remote_image(tmp_path_factory.mktemp("rom") / "remote.img")
    with remote_machine(lambda qemu: Session(image, "--set", "rom=ram", qemu=[
            "-smp", "3", "-smbios", "type=1,product=Test Bench", *qemu])) as remote:
        yield remote


@pytest.fixture(scope="module")
def rom(pc):
    return pc.session.memory(0xf0000, 0x10000)


def test_639_kib_are_free_and_the_unused_area_is_ram(pc):
    assert (pc.call(0x12).ax, pc.call(0x15, ah=0xc1).es) == (639, 0x9fc0)
    offer = b"$UMBTbl!" + struct.pack("<HH", 0xc400, 0x2c00)
    assert pc.session.memory(0xc4000, 0x2c000) == offer.ljust(0x2c000, b"\0")
    blocks = range(0xc4000, 0xf0000, 0x4000)
    for block in blocks:
        pc.write(block, b"%x" % block)
    assert [pc.read(block, 5) for block in blocks] == [b"%x" % block for block in blocks]


def test_ibms_places_hold_what_they_did(pc, rom):
    assert re.fullmatch(rb"\d\d/\d\d/\d\d", rom[0xfff5:0xfffd]) and rom[0xfffe] == 0xfc
    assert {vector: pc.number(4 * vector, 4) - 0xf0000000 for vector in IBM_ENTRIES} == IBM_ENTRIES
    assert struct.unpack_from("<2H", rom, 0xfef3) == (IBM_ENTRIES[8], IBM_ENTRIES[9])
    table = pc.call(0x15, ah=0xc0)
    assert rom[0xe6f5:][:10] == pc.read(table.es * 16 + table.bx, 10)
    assert rom[0xefc7 + 3:][:2] == bytes([2, 18]), "512-byte sectors, 18 to a track"
    assert pc.execute("pushf; lcall $0xf000, $0xe3fe", ah=8).cx == 0x4f12


def test_the_video_rom_has_a_header_and_all_three_fonts_at_once(pc, rom):
    video = pc.session.memory(0xc0000, 0x4000)
    assert video[:3] == b"\x55\xaa\x20" and video[0x1e:0x21] == b"IBM" and sum(video) % 256 == 0
    fonts = {height: pc.call(0x10, ax=0x1130, bh=which)
             for height, which in ((14, 2), (8, 3), (16, 6))}
    pc.call(0x10, ax=0x13)
    for height, font in fonts.items():
        assert pc.read(font.es * 16 + font.bp + 0xdb * height, height + 1) == (
            b"\xff" * height + b"\0")
    assert rom[0xfa6e:][:1024] == pc.read(fonts[8].es * 16 + fonts[8].bp, 1024) != bytes(1024)
    pc.call(0x10, ax=3)


def test_acpi_and_smbios_are_found_by_a_scan(pc, rom):
    rsdp = scan(rom, b"RSD PTR ", 20)
    assert pc.session.memory(struct.unpack_from("<I", rsdp, 16)[0], 4) == b"RSDT"
    size, address = struct.unpack_from("<HI", scan(rom, b"_SM_", 0x1f), 0x16)
    assert scan(rom, b"_DMI_", 15)
    structures = pc.read(address, size)
    assert b"\0Test Bench\0" in structures and structures[-6:-4] == b"\x7f\x04"


def test_the_mp_table_lists_the_processors_and_the_timers_pin(pc, rom):
    cpus, pins = mp_entries(pc.session, rom)
    assert cpus == [(0, 3), (1, 1), (2, 1)]
    assert (pins[0], pins[1], 2 in pins) == (2, 1, False)


@pytest.mark.parametrize("base", [0, 0xf0000])
def test_bios32_leads_to_a_pci_bios_that_answers_as_the_real_mode_one(pc, rom, base):
    source = (ROOT / "tests/guests/bios/call32.S").read_text()
    directory = struct.unpack_from("<I", scan(rom, b"_32_", 16), 4)[0]

    def call32(address, **values):
        return pc.execute(source, esi=base, ebp=address - base, **values)

    assert call32(directory, eax=0x12345678).al == 0x80
    service = call32(directory, eax=int.from_bytes(b"$PCI", "little"))
    assert service.al == 0
    for question in (dict(ax=0xb101), dict(ax=0xb103, ecx=0x060100), dict(ax=0xb10a, bx=0xf8),
                     dict(ax=0xb109, di=1), dict(ax=0xb17f)):
        got, wanted = call32(service.ebx + service.edx, **question), pc.call(0x1a, **question)
        for name in ("eax", "ebx", "ecx", "edx", "carry"):
            assert getattr(got, name) == getattr(wanted, name), (question, name)


def test_the_bios_needs_nothing_at_the_top_of_conventional_memory(pc):
    pc.fill(0x9a000, 0x6000, 0x28)
    pc.call(0x10, ax=3)
    assert pc.call(0x13, ax=0x0201, cx=0x0501).ah == 0 and pc.read(BUFFER, 10) == b"sector 180"


def test_a_disk_read_into_the_bios_is_thrown_away(pc):
    assert pc.call(0x13, ax=0x0212, cx=0x0501, es=0xf000, bx=0).ah == 0
    assert b"sector" not in pc.session.memory(0xf0000, 0x2400)


def test_the_reset_vector_reboots(pc):
    """The last on this machine."""
    pc.write(0x60 * 4, struct.pack("<HH", 0, 0xffff))
    pc.start_call(0x60)
    assert pc.session.wait_for_event("SHUTDOWN")["reason"] == "guest-reset"
    pc.session.wait_for("the payload rebooted the machine")


def test_on_i440fx_a_program_may_take_its_screen_segment_from_the_psp():
    result = run(build_guest("bios/paint_from_psp.S"), "--set", "verbose=yes", qemu=["-M", "pc"])
    assert result.code == 0
    assert "ROM area: RAM, through the host bridge's PAM registers" in result.output


def test_each_protocol_is_put_to_the_proof_and_a_lock_at_the_exit_is_survived(tmp_path):
    program = tmp_path / "size.com"
    program.write_bytes(bytes.fromhex("cd12 b44c cd21"))  # exits with the KiB's low byte
    result = run(staged_stick(tmp_path, "legacy-region relock", program, "--set", "verbose=yes"))
    assert result.code == 616 % 256
    for line in ("Decode 2 C0000 40000 1", "holds no data after the Legacy Region 2 protocol",
                 "Decode 1 C0000 40000 1", "RAM, through the Legacy Region protocol",
                 "the firmware took the ROM area back: 616 KiB"):
        assert line in result.output


@pytest.mark.parametrize("stages, setting, is_ram", [
    ("", "rom=auto", False), ("", "rom=ram", True), ("", "assist=yes", False),
    ("csm", "assist=yes", False), ("legacy-region", "rom=auto", True)])
def test_an_image_finds_upper_memory_empty_where_it_can_be_made_so(tmp_path, stages, setting,
                                                                   is_ram):
    stick = staged_stick(tmp_path, stages, remote_image(tmp_path / "a.img"), "--set", setting)
    with remote_machine(lambda qemu: Session(stick, qemu=qemu)) as pc:
        assert (pc.read(0xc4000, 8) == b"$UMBTbl!") == is_ram
        for block in range(0xc4000, 0xf0000, 0x4000):
            pc.write(block + 0x100, b"written")
            assert (pc.read(block + 0x100, 7) == b"written") == is_ram
        assert pc.read(0xc0000, 2) == b"\x55\xaa" and pc.call(0x12).ax == 639
