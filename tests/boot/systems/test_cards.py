"""PCI cards as a BIOS leaves them: on OVMF's own routes, and on firmware that makes none."""

import re
import struct

import pytest

from harness import MODERN, Session
from harness.remote import BUFFER, BUFFER_SEGMENT, remote_machine, remote_program
from harness.rom_tables import mp_routes, scan
from harness.staging import staged_stick

# QEMU's "edu" raises its interrupt on request. Two share a line, and one is behind a bridge.
PAIR, BRIDGED = (0x40, 0x60), 0x108
HIGH, HIGH_BRIDGED = 0x50, 0x110
# A 64-bit BAR of each, and a register that is known there: the RAID controller's state, and
# virtio's vector for changes of its configuration.
HIGH_BARS = {HIGH: (0x10, 0x18, range(0xb0000000, 0xc0000000)),
             HIGH_BRIDGED: (0x20, 0x10, [0xffff])}
CARDS = ("-device edu,addr=8 -device edu,addr=0xc "
         "-device pci-bridge,id=b,chassis_nr=1,addr=9,shpc=off "
         "-device edu,bus=b,addr=1 -device megasas,addr=0xa,romfile= "
         "-device virtio-rng-pci,bus=b,addr=2,disable-legacy=on").split()
EDU_STATUS, EDU_RAISE, EDU_CLEAR = 0x24, 0x60, 0x64
COMMAND, CLASS, BAR0, LINE = 0x04, 0x08, 0x10, 0x3c
MACHINES = {"bare": ("", ()), "assisted": ("", MODERN), "bare, no routes": ("plain-pci", ()),
            "assisted, no routes": ("plain-pci", MODERN)}


@pytest.fixture(scope="module", params=MACHINES)
def pc(request, tmp_path_factory):
    stage, options = MACHINES[request.param]
    stick = staged_stick(tmp_path_factory.mktemp("cards"), stage, remote_program(),
                         "--set", "verbose=yes")
    with remote_machine(lambda qemu: Session(stick, *options, qemu=[*CARDS, *qemu])) as remote:
        remote.session.wait_for("is shown at")
        remote.is_assisted, remote.has_irqs = bool(options), bool(options or not stage)
        yield remote


def config(pc, place, offset):
    return pc.call(0x1a, ax=0xb10a, bx=place, di=offset).ecx


def set_config(pc, place, offset, value):
    pc.call(0x1a, ax=0xb10d, bx=place, di=offset, ecx=value)


def read_at(pc, address):
    with pc.in_mode("protected"):
        return pc.read_register(address)


def answers_at(pc, place, address):
    _, offset, values = HIGH_BARS[place]
    return read_at(pc, address & ~0xf | offset) in values


def count_interrupts(pc, places, rounds):
    """All cards ask at once. The handler serves one an interrupt, as chained DOS drivers do."""
    [irq] = {config(pc, place, LINE) & 0xff for place in places}
    bars = [config(pc, place, BAR0) for place in places]
    pc.write(0x22000, bytes(8) + struct.pack("<QHI", 0x008f92000000ffff, 15, 0x22000))
    serve = "".join(f"mov ${bar}, %ebx; cmpl $0, %gs:{EDU_STATUS}(%ebx); jne 1f\n" for bar in bars)
    with pc.hook(0x68 + irq, f"""
            jmp 3f; .org 4; count: .word 0
            3: pushal; {serve} jmp 2f
            1: movl $1, %gs:{EDU_CLEAR}(%ebx); incw %cs:count
            2: mov $0x20, %al; out %al, $0xa0; out %al, $0x20; popal; iret""") as hook:
        raise_all = "".join(f"mov ${bar}, %ebx; movl $1, %gs:{EDU_RAISE}(%ebx)\n" for bar in bars)
        pc.execute(f"""
            mov $0x2201, %ax; mov %ax, %gs; lgdtl %gs:0; mov $0x11, %eax; mov %eax, %cr0
            mov $8, %ax; mov %ax, %gs; mov $0x10, %eax; mov %eax, %cr0
            in $0xa1, %al; btr ${irq - 8}, %ax; out %al, $0xa1; mov ${rounds}, %cx
            1: cli; {raise_all} sti; hlt; hlt; hlt; loop 1b
            cli; in $0xa1, %al; bts ${irq - 8}, %ax; out %al, $0xa1""")
        return pc.number(hook + 4, 2)


def test_a_shared_line_serves_both_cards_and_one_behind_a_bridge_works(pc):
    if not pc.has_irqs:
        assert "card 00:08.0: the firmware has given it no IRQ" in pc.session.output
        assert config(pc, PAIR[0], LINE) & 0xff == 0xff
        return
    assert count_interrupts(pc, PAIR, 5) == 10
    assert count_interrupts(pc, [BRIDGED], 5) == 5


def test_every_table_has_the_same_routes(pc):
    wanted = {}
    for place in [*range(0, 0x100, 8), 0xfa, 0xfb, BRIDGED, HIGH_BRIDGED]:
        line, pin = struct.pack("<I", config(pc, place, LINE))[:2]
        if 0 < pin <= 4 and line < 16:
            wanted[place >> 3, pin - 1] = line
    assert bool(wanted) == pc.has_irqs

    pc.write(BUFFER, struct.pack("<HHH", 0, 16, BUFFER_SEGMENT))
    assert pc.call(0x1a, ax=0xb10e).ah == (0x89 if wanted else 0)
    answer = pc.call(0x1a, ax=0xb10e)
    slots = pc.read(BUFFER + 16, pc.number(BUFFER, 2))
    assert wanted == {(slot[0] << 5 | slot[1] >> 3, pin): irqs.bit_length() - 1
                      for slot in struct.iter_unpack("<BB" + "xH" * 4 + "xx", slots)
                      for pin, irqs in enumerate(slot[2:]) if irqs}
    assert answer.bx == sum({1 << irq for irq in wanted.values()}) and not answer.carry
    rom = pc.session.memory(0xf0000, 0x10000)
    assert mp_routes(pc.session, rom) == wanted
    if wanted:
        assert scan(rom, b"$PIR", 32 + len(slots))[32:] == slots
        irq = wanted[PAIR[0] >> 3, 0]
        assert [pc.call(0x1a, ax=0xb10f, bx=PAIR[0], cl=0x0a, ch=each).ah
                for each in (irq, 3)] == [0, 0x88]


def test_decoding_is_on_and_every_bar_is_below_4_gib(pc):
    for place in (*PAIR, BRIDGED):
        assert read_at(pc, config(pc, place, BAR0)) == 0x010000ed
    for place, (bar, _, _) in HIGH_BARS.items():
        name = f"{place >> 8:02x}:{place >> 3 & 31:02x}.0"
        pc.session.wait_until(lambda: re.search(rf"card {name}: its memory at \w{{9,}}h is shown",
                                                pc.session.output))
        assert config(pc, place, bar) & 4 and not config(pc, place, bar + 4)
        assert answers_at(pc, place, config(pc, place, bar))


def test_a_bar_is_measured_and_moved(pc):
    place = HIGH_BRIDGED if pc.is_assisted else HIGH
    bar = HIGH_BARS[place][0]
    before = config(pc, place, bar)
    for offset in (bar, bar + 4):
        set_config(pc, place, offset, 0xffffffff)
    assert (config(pc, place, bar) & ~0xf, config(pc, place, bar + 4)) == (0xffffc000, 0xffffffff)
    set_config(pc, place, bar, 0xd8004000)
    set_config(pc, place, bar + 4, 0)
    assert answers_at(pc, place, 0xd8004000) and not answers_at(pc, place, before)
    if pc.is_assisted:
        with pc.in_mode("protected"):
            pc.write(0x200018, b"RAM.")
        set_config(pc, place, bar, 0x200000)
        assert read_at(pc, 0x200018).to_bytes(4, "little") == b"RAM."
    set_config(pc, place, bar, before)


def test_the_firmware_s_keyboard_outlives_a_move_of_its_controller(pc):
    if not pc.is_assisted:
        assert "stays above 4 GiB" not in pc.session.output
        return
    xhci = pc.call(0x1a, ax=0xb103, ecx=0x0c0330).bx
    set_config(pc, xhci, BAR0, 0xd9000000)
    set_config(pc, xhci, BAR0 + 4, 0)
    pc.session.press("a")
    assert pc.call(0x16).ax == 0x1e61
    assert read_at(pc, 0xd9000000) >> 16 == 0x0100, "its version"


def test_the_only_vga_on_pci_is_the_one_that_shows(pc):
    vga = pc.call(0x1a, ax=0xb103, ecx=0x030000).bx
    assert pc.call(0x1a, ax=0xb103, ecx=0x030000, si=1).carry
    assert config(pc, vga, 0) == 0x11111234 and config(pc, vga, COMMAND) & 3 == 3
    assert pc.call(0x10, ax=0x4f01, cx=0x112).ax == 0x4f
    assert config(pc, vga, BAR0) & ~0xf == pc.number(BUFFER + 40, 4)
    pc.call(0x10, ax=0x4f02, bx=0x4112)
    set_config(pc, vga, BAR0, 0xda000000)
    with pc.in_mode("protected"):
        for part in range(32):
            pc.fill(0xda000000 + part * 0x8000, 0x8000, 0x55)
    pc.session.wait_until(lambda: (picture := pc.session.screenshot()).pixel(
        picture.width // 2, picture.height // 2) == (0x55,) * 3)
