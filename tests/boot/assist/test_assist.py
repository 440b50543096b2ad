"""When the assist is used, and the memory that it supplies."""

import re
import time

import pytest
from harness import BOCHS, MODERN, Session, build_guest, run
from harness.remote import BUFFER, remote_image, remote_machine
from harness.rom_tables import scan
from harness.staging import staged_stick

CANNOT = "this processor's AMD-V has no nested paging"
HOOK_SPINS = 2_000_000
ASSIST_LINE = re.compile(r"downshift: ((?:no )?assist: (?:\S+ stands in|this|the).*)")


def assist_lines(payload, *options, qemu=()):
    result = run(payload, *options, "--expect", "boot services:", "--expect", "downshift: exit",
                 qemu=qemu)
    assert result.code == 0
    return ASSIST_LINE.findall(result.output)


@pytest.fixture
def program():
    return build_guest("print_tail.S")


def test_it_stands_in_for_what_a_modern_machine_lacks(program):
    assert assist_lines(program, *MODERN) == [
        "assist: AMD-V stands in for a VGA, an 8042 and a PIT"]


def test_the_tour_runs_bare():
    assert assist_lines(None, *MODERN, "--set", "verbose=yes") == [
        "no assist: this payload has no use for it"]


def test_a_processor_that_cannot_gets_a_line(program):
    assert assist_lines(program, *MODERN, qemu=["-cpu", "qemu64"]) == [
        f"no assist: {CANNOT}; programs that need a VGA, a PS/2 keyboard or a PIT will not work"]


def test_demanding_it_in_vain_is_an_error_before_the_exit(program, tmp_path):
    stick = staged_stick(tmp_path, "vt-x-off", program, "--set", "assist=yes")
    error = "downshift: error: assist = yes cannot work: VT-x is off in the firmware's setup"
    assert run(stick, *BOCHS, "--expect", error, "--expect", "stager: back, failed").code == 0


@pytest.fixture(scope="module")
def pc(tmp_path_factory):
    """The firmware keeps the ROM area and a page at 58000h. Two CPUs, and RAM at 4 GiB."""
    folder = tmp_path_factory.mktemp("locked")
    stick = staged_stick(folder, "csm low-hole", remote_image(folder / "remote.img"),
                         "--set", "writable=yes", "--set", "rom=ram")
    machine = ["-cpu", "qemu64,+svm,+npt", "-smp", "2", "-m", "3G"]
    with remote_machine(lambda qemu: Session(stick, qemu=[*machine, *qemu])) as remote:
        yield remote


def test_it_supplies_the_rom_area_and_covers_a_hole(pc):
    pc.session.wait_for("the ROM area and the holes in conventional memory")
    assert pc.call(0x12).ax == 639
    for address in (0x58000, 0xd0000):
        real = pc.session.memory(address, 5)
        pc.write(address, b"guest")
        assert (pc.read(address, 5), pc.session.memory(address, 5)) == (b"guest", real)
    assert pc.read(0xffffe, 1) == b"\xfc" != pc.session.memory(0xffffe, 1)


def test_the_firmware_s_driver_gets_the_guest_s_sector_from_there(pc):
    pc.write(0x57f00, bytes(range(256)) * 2)
    assert pc.call(0x13, ax=0x0301, cx=0x2001, es=0x57f0, bx=0).ah == 0
    assert pc.call(0x13, ax=0x0201, cx=0x2001).ah == 0
    assert pc.read(BUFFER, 512) == bytes(range(256)) * 2


def test_the_mp_table_lists_one_processor(pc):
    rom = pc.read(0xf0000, 0x8000) + pc.read(0xf8000, 0x8000)
    table = rom[int.from_bytes(scan(rom, b"_MP_", 16)[4:8], "little") - 0xf0000:]
    first_entry, processor_size = 44, 20
    assert (table[first_entry], table[first_entry + processor_size]) == (0, 1), "then a bus"


def test_memory_above_4_gib_is_mapped_when_it_is_first_used(pc):
    pc.write(0x20000, (0x21001).to_bytes(8, "little") + bytes(24))
    pc.write(0x21000, (0x83).to_bytes(8, "little") + (1 << 32 | 0x83).to_bytes(8, "little"))
    pc.write(0x22000, bytes(8) + (0x008f92000000ffff).to_bytes(8, "little"))
    pc.write(0x22010, b"\x0f\0\0\x20\x02\0")
    pc.execute("""
        mov $0x2201, %ax; mov %ax, %fs; lgdtl %fs:0
        mov $0x20000, %eax; mov %eax, %cr3; mov $0x20, %eax; mov %eax, %cr4
        mov $0x80000011, %eax; mov %eax, %cr0
        mov $8, %ax; mov %ax, %fs; mov $0x200010, %ebx; movl $0x68676968, %fs:(%ebx)
        mov $0x10, %eax; mov %eax, %cr0; xor %eax, %eax; mov %eax, %cr4""")
    assert pc.session.memory(1 << 32 | 0x10, 4) == b"high"


def test_stopping_qemu_in_the_middle_of_an_irq_does_not_repeat_it(pc):
    """The hook lingers, and counts how often it is entered, and how often from within itself."""
    with pc.hook(0x08, f"""
            incw %cs:entries; btsw $0, %cs:inside; adcw $0, %cs:repeats
            push %ecx; mov ${HOOK_SPINS}, %ecx; 1: dec %ecx; jnz 1b; pop %ecx
            movw $0, %cs:inside; push %ax; mov $0x20, %al; out %al, $0x20; pop %ax; iret
            .org 0x40; entries: .word 0; repeats: .word 0; inside: .word 0""") as hook:
        while int.from_bytes(pc.session.memory(hook + 0x40, 2), "little") < 20:
            pc.session.qmp.execute("stop")
            pc.session.qmp.execute("cont")
            time.sleep(0.002)
        assert pc.number(hook + 0x42, 2) == 0
