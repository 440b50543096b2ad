"""A kept firmware that does what OVMF does not, and the settings that overrule a guess."""

import re
from contextlib import contextmanager

from harness import Session, run
from harness.reading import shows
from harness.remote import FREE_VECTOR, remote_image, remote_machine
from harness.staging import CUE, staged_stick

STAGES = "page-0-watch spurious-irq stalled-disk wide-madt spare-screen strict-types"
MACHINES = {
    "8254": ("timer-on-pic page-0-nvs", ["clock=apic", "painter=1", "assist=no"]),
    "apic": ("", ["clock=hpet", "painter=first", "screen=0", "assist=no"]),
    "assisted": ("page-0-nvs", ["assist=yes"]),
}
QEMU = ["-cpu", "max", "-smp", "3", "-vga", "none", "-device", "ramfb"]
WANTS_STALL = 0x57
LVT_TIMER, INITIAL, DIVIDE = 0x320, 0x380, 0x3e0
# QEMU checks no limit, so real mode reaches it.
WITH_APIC = "xor %ax, %ax; mov %ax, %fs; mov $0xfee00000, %edi"
TICKS = 0x46c
WRITE = "mov $0x0301, %ax; mov $0x2001, %cx; xor %dx, %dx; xor %bx, %bx; int $0x13"


@contextmanager
def started(name, folder):
    stages, settings = MACHINES[name]
    words = [word for setting in ("writable=yes", "verbose=yes", *settings)
             for word in ("--set", setting)]
    stick = staged_stick(folder, f"{STAGES} {stages}", remote_image(folder / "a.img"), *words)
    with remote_machine(lambda qemu: Session(stick, qemu=QEMU + qemu)) as pc:
        pc.session.wait_for("going down to real mode")
        pc.session.wait_for("keeping boot services")
        assert "stager: the MADT has only x2APIC entries" in pc.session.output
        assert "APIC IDs: 0 1 2\n" in pc.session.output
        stall_a_write(pc)
        assert not pc.execute(WRITE).ah, "the disk works again"
        yield pc
    assert "stager: a spurious IRQ7 came and went" in pc.session.output
    assert "FAIL" not in pc.session.output


def stall_a_write(pc, before="", after=""):
    pc.outb(CUE, WANTS_STALL)
    registers = pc.execute(f"{before}\n{WRITE}\nmov %ax, %si\n{after}")
    pc.outb(CUE, 0)
    assert registers.si >> 8, "the write failed"
    assert pc.session.wait_for(re.compile("the write timed out|stands still"))[0][-3:] == "out"
    return registers


def wait_for_ticks(pc):
    first = pc.number(TICKS, 4)
    pc.session.wait_until(lambda: pc.number(TICKS, 4) > first + 2, "ticks")


def wait_for_painting(pc):
    pc.call(0x10, ax=3)
    for letter in b"painted":
        pc.call(0x10, ah=0x0e, al=letter)
    pc.session.wait_until(lambda: shows(pc.session.screenshot(), "painted", 0), "the picture")
    picture = pc.session.screenshot()
    assert not any(any(picture.row(y)) for y in range(40, 160)), "the steps are gone"


def painting_cpus(pc):
    """Those in long mode with an IDT of 64 gates."""
    dumps = pc.session.monitor("info registers -a").split("CPU#")[1:]
    return [number for number, dump in enumerate(dumps) if re.search(r"IDT= +\w+ 0+3ff", dump)
            and "CS64" in dump]


def test_firmware_on_the_8254_with_the_bios_on_the_apic_timer(tmp_path):
    with started("8254", tmp_path) as pc:
        assert "as the settings say: timer ticks come from the APIC timer" in pc.session.output
        assert "the firmware keeps page 0 (ACPI NVS)" in pc.session.output
        wait_for_ticks(pc)
        wait_for_painting(pc)
        assert painting_cpus(pc) == [1]
        # The poll command puts IRQ0 in service, as if this were its handler.
        in_service = stall_a_write(pc, before="""
            mov $0x34, %al; out %al, $0x43; out %al, $0x40; out %al, $0x40
            1: mov $0x0c, %al; out %al, $0x20; in $0x20, %al; cmp $0x80, %al; jne 1b
            mov $0x30, %al; out %al, $0x43""", after="""
            cli; mov $0x0b, %al; out %al, $0x20; in $0x20, %al; mov %al, %bl
            mov $0x0a, %al; out %al, $0x20; mov $0x20, %al; out %al, $0x20""").bl
        assert in_service == 1


def test_firmware_on_the_apic_timer_leaves_the_payloads_use_of_the_apic_alone(tmp_path):
    vector = FREE_VECTOR + 1
    with started("apic", tmp_path) as pc:
        assert "as the settings say: timer ticks come from the HPET" in pc.session.output
        assert re.search("display: 640x480, .* painted by the BIOS", pc.session.output)
        wait_for_ticks(pc)
        # Its handler counts and sends no EOI. The one-shot runs out during the call, or before it.
        with pc.hook(vector, "incb %cs:count; iret; .org 8; count: .byte 0") as handler:
            stall_a_write(pc, before=f"""
                {WITH_APIC}
                movl ${vector}, %fs:{LVT_TIMER}(%edi); movl $0xb, %fs:{DIVIDE}(%edi)
                movl $30000000, %fs:{INITIAL}(%edi)""")
            assert pc.number(handler + 8, 1) == 1
            stall_a_write(pc)
            apic = pc.session.monitor("info lapic")
        assert re.search(rf"ISR\s+{vector}\s+IRR\s+\(none\)", apic)
        assert re.search(rf"LVTT\s+0x0+{vector:x}", apic)


def test_the_assist_on_such_firmware(tmp_path):
    with started("assisted", tmp_path) as pc:
        assert "downshift: assist: " in pc.session.output
        assert "keeps page 0" not in pc.session.output
        wait_for_ticks(pc)
        wait_for_painting(pc)
        assert painting_cpus(pc) == [2]


def test_a_wrong_setting_is_refused():
    assert run(None, "--set", "screen=7",
               "--expect", "error: screen = 7: the firmware has no such display").code == 0
