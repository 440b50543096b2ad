"""USB keyboards through the firmware's drivers, and what an upcall must leave as it was."""

import struct

import pytest

from conformance.keyboard import keys_from
from harness import Session, run
from harness.input import BOTH_KEYBOARDS
from harness.media import make_floppy, tool
from harness.reading import shows
from harness.remote import BUFFER, remote_machine, remote_program
from harness.staging import staged_stick

USB_KEYBOARD = ["-device", "usb-kbd,bus=xhci.0"]
TICKS = 0x46c
ACPI_TIMER_HZ = 3579545


def test_typing_into_syslinux_from_behind_a_hub(tmp_path):
    image = make_floppy(tmp_path / "floppy.img", {"syslinux.cfg": "prompt 1\n"})
    tool("syslinux", "--install", image)
    with Session(image, qemu=["-M", "q35,i8042=off", "-device", "usb-hub,bus=xhci.0,port=2",
                              "-device", "usb-kbd,bus=xhci.0,port=2.1",
                              "-vga", "none", "-device", "ramfb", "-smp", "2"]) as machine:
        machine.wait_for("keeping boot services: a keyboard is not PS/2")
        machine.wait_for("boot:")
        for chord, echo in (("shift-h", "H"), ("i", "i"), ("shift-1", "!"), ("ret", "Hi!...")):
            machine.press(chord)
            machine.wait_for(echo)
        machine.wait_until(lambda: shows(machine.screenshot(), "downshift", 0))


@pytest.mark.parametrize("beside_the_stick", [[], USB_KEYBOARD], ids=["alone", "as the second"])
def test_a_keyboard_that_the_firmware_skipped_is_found(tmp_path, beside_the_stick):
    stick = staged_stick(tmp_path, "fast-boot", "--set", "verbose=yes")
    output = run(stick, "--expect", "boot services: ", "--expect", "clock: ", qemu=[
        "-M", "i8042=off", "-device", "qemu-xhci,id=other", "-device", "usb-kbd,bus=other.0",
        *beside_the_stick]).output
    assert "stager: a USB controller is stopped" in output
    assert output.count("keyboard: USB") == (2 if beside_the_stick else 1)


@pytest.fixture(scope="module")
def pc(tmp_path_factory):
    """Firmware with its timer on the 8259, data in low memory, and an event that uses SSE."""
    stick = staged_stick(tmp_path_factory.mktemp("keep"), "timer-on-pic busy-low-memory tick-watch",
                         remote_program())
    with remote_machine(lambda qemu: Session(stick, qemu=BOTH_KEYBOARDS + qemu)) as remote:
        yield remote
    assert "FAIL" not in remote.session.output


@pytest.mark.parametrize("events, keys", [
    ("a", "1E61"), ("+shift 2 -shift", "0340"), ("+ctrl c -ctrl", "2E03"), ("+alt x -alt", "2D00"),
    ("up", "48E0"), ("+ctrl left -ctrl", "73E0"), ("f12", "8600"), ("+shift f1 -shift", "5400"),
    ("esc ret backspace", "011B 1C0D 0E08"), ("caps_lock q caps_lock q", "1051 1071"),
])
def test_each_key_arrives_once_and_the_same_from_either_keyboard(pc, events, keys):
    assert keys_from(pc, *events.split(), display="usb") == keys
    assert keys_from(pc, *events.split()) == keys


def test_pause_on_a_polled_keyboard_takes_no_key_away(pc):
    assert keys_from(pc, "pause", "a", display="usb") == "1E61"


def test_conventional_memory_is_whole_and_the_firmwares_is_reserved(pc):
    assert pc.call(0x12).ax == 639
    pc.fill(0x80000, 0xffff, 0)  # where the stager's firmware has data
    usable, index = [], 0
    while True:
        index = pc.call(0x15, eax=0xe820, ebx=index, ecx=20, edx=0x534d4150).ebx
        start, size, kind = struct.unpack("<QQI", pc.read(BUFFER, 20))
        usable += [range(start, start + size)] if kind == 1 else []
        if not index:
            break
    # The payload does to its memory what it likes.
    with pc.in_mode("protected"):
        for each in usable[1:]:
            for address in (each[0], each[len(each) // 2], each[-0x1000]):
                pc.fill(address, 0x1000, 0xcc)
    assert 150 << 20 < sum(map(len, usable))
    assert keys_from(pc, "k", display="usb") == "256B"


def test_the_firmwares_timer_events_run_and_the_fpu_is_the_payloads(pc):
    pc.session.wait_for("timer events ran")
    after = pc.execute("""
        mov %cr4, %eax; or $0x200, %eax; mov %eax, %cr4
        mov $0x12345678, %eax; movd %eax, %xmm0; fninit; fldpi
        mov $5, %cx; 1: sti; hlt; loop 1b
        movd %xmm0, %ebx; fstps 0; mov 0, %edx; mov %cr4, %esi""")
    assert (after.ebx, after.edx, after.esi) == (0x12345678, 0x40490fdb, 0x200)


def test_no_tick_is_lost_while_the_firmware_is_asked_for_keys(tmp_path):
    machine = ["-M", "q35,i8042=off", *USB_KEYBOARD, "-icount", "shift=4,sleep=off"]
    with remote_machine(lambda qemu: Session(remote_program(), qemu=machine + qemu)) as pc:
        counts = pc.execute(f"""
            xor %ax, %ax; mov %ax, %ds; sti; mov $0x608, %dx; mov {TICKS}, %cx
            1: cmp {TICKS}, %cx; je 1b
            in %dx, %eax; mov %eax, %ebx; add $21, %cx
            2: mov $1, %ah; int $0x16; cmp {TICKS}, %cx; jne 2b
            in %dx, %eax; sub %ebx, %eax; and $0xffffff, %eax""").eax
        with pc.in_mode("v86"):
            assert pc.call(0x16, ah=1).zero
            pc.session.wait_for("the firmware's keyboards cannot be read in virtual-8086 mode")
    assert counts / ACPI_TIMER_HZ == pytest.approx(20 * 0.054925, rel=0.01)
