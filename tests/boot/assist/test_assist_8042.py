"""The assist's 8042, keyboard and mouse beside QEMU's own, through the ports."""

import pytest

from harness import MODERN, Session
from harness.input import (BOTH_KEYBOARDS, DATA, STATUS, assert_hears, click, move_mouse,
                           send_keys)
from harness.remote import remote_machine, remote_program

MACHINES = {
    "qemu": ((), []),
    "from-usb": (MODERN, []),
    "from-ps2": (("--set", "assist=yes"), BOTH_KEYBOARDS),
}

# What is sent to port 64h ("c"), to the keyboard ("k") or to the mouse ("m"), and the answer.
# A third entry is QEMU's answer where that differs.
CONTROLLER = [
    ("cAA", "55"), ("cAB", "00"), ("cA9", "00"), ("c20", "65"),
    ("cAD cA8 c20", "55"), ("cAE cA7 c20", "65"),
    ("cD2 k5A", "5A"), ("cA8 cD3 kA5", "mA5"),
    ("cC0", "B0", "80"),  # bits 4 and 5: QEMU's board has the factory's jumper on
    ("cD1 kDF cD0", "CF", "DF"),  # bit 4: QEMU keeps what was written to the IRQ1 line
]
KEYBOARD = [
    ("kEE", "EE"), ("kF2", "FA AB 41"), ("kED", "FA"), ("k00", "FA"), ("kF3", "FA"), ("k7F", "FA"),
    ("kF0", "FA"), ("k00", "FA 41"), ("kF0", "FA"), ("k04", "FE"), ("kE7", "FE"),
    ("c60 k25 kF2", "FA AB 83"), ("kF0", "FA"), ("k00", "FA 02"),
    ("kF0", "FA"), ("k03", "FE", "FA"),  # there is no set 3
    ("kF5", "FA"), ("kF6", "FA"), ("kFF", "FA AA"), ("c60 k65 kF4", "FA"),
]
MOUSE = [
    ("mFF", "mFA mAA m00"), ("mF2", "mFA m00"), ("mE9", "mFA m00 m02 m64"),
    ("mE7", "mFA"), ("mE8", "mFA"), ("m03", "mFA"), ("mF3", "mFA"), ("m28", "mFA"), ("mF0", "mFA"),
    ("mE9", "mFA m50 m03 m28"), ("mEB", "mFA m08 m00 m00"),
    ("mEE", "mFA"), ("m12", "m12"), ("mEC", "mFA"), ("mF6", "mFA"), ("mE9", "mFA m00 m02 m64"),
]
WHEEL = [(f"m{byte}", "mFA") for byte in "F3 C8 F3 64 F3 50".split()] + [("mF2", "mFA m03")]

# In set 1, and in set 2.
KEYS = [
    ("a", "1E 9E", "1C F0 1C"),
    ("+shift_r f7 -shift_r", "36 41 C1 B6", "59 83 F0 83 F0 59"),
    ("kp_8 up", "48 C8 E0 48 E0 C8", "75 F0 75 E0 75 E0 F0 75"),
    ("kp_enter less", "E0 1C E0 9C 56 D6", "E0 5A E0 F0 5A 61 F0 61"),
    ("+alt_r +meta_l -alt_r -meta_l", "E0 38 E0 5B E0 B8 E0 DB", "E0 11 E0 1F E0 F0 11 E0 F0 1F"),
    ("print", "E0 2A E0 37 E0 B7 E0 AA", "E0 12 E0 7C E0 F0 7C E0 F0 12"),
    ("pause", "E1 1D 45 E1 9D C5", "E1 14 77 E1 F0 14 F0 77"),
]


@pytest.fixture(scope="module", params=MACHINES)
def pc(request):
    options, machine = MACHINES[request.param]
    with remote_machine(lambda qemu: Session(remote_program(), *options,
                                             qemu=machine + qemu)) as remote:
        remote.outb(0x21, 0xff)  # or the BIOS would take the bytes
        remote.kind = request.param
        if remote.kind != "qemu":
            remote.session.wait_for("an 8042")
        yield remote


def converse(pc, table):
    for words, *answers in table:
        for word in words.split():
            if word[0] == "m":
                pc.outb(STATUS, 0xd4)
            pc.outb(STATUS if word[0] == "c" else DATA, int(word[1:], 16))
        assert_hears(pc, answers[-1] if pc.kind == "qemu" else answers[0])


@pytest.mark.parametrize("table", [CONTROLLER, KEYBOARD, MOUSE],
                         ids=["controller", "keyboard", "mouse"])
def test_commands(pc, table):
    converse(pc, table)


def test_keys_translated_and_in_both_sets(pc):
    for setup, column in (([("c60 k25 kF0", "FA"), ("k01", "FA")], 1),
                          ([("kF0", "FA"), ("k02", "FA")], 2), ([("c60 k65", "")], 1)):
        converse(pc, setup)
        for row in KEYS:
            send_keys(pc.session, row[0])
            assert_hears(pc, row[column])


def test_the_mouse_moves_clicks_and_rolls(pc):
    converse(pc, [("cA8 mFF", "mFA mAA m00"), *WHEEL, ("mF4", "mFA")])
    pc.execute("mov $0x86, %ah; mov $3, %cx; int $0x15")  # the real mouse takes its time to start
    move_mouse(pc.session, 5, 7)
    assert_hears(pc, "m28 m05 mF9 m00")
    click(pc.session, "+right")
    assert_hears(pc, "m0A m00 m00 m00")
    click(pc.session, "-right")
    assert_hears(pc, "m08 m00 m00 m00")
    click(pc.session, "+wheel-down")
    assert_hears(pc, "m08 m00 m00 m01")
    converse(pc, [("mF5", "mFA")])


def test_the_gate_wraps_the_second_megabyte(pc):
    pc.write(0x4f0, b"low")
    for commands, wraps in (("cD1 kDD", True), ("cDF", False), ("cDD", True), ("cD1 kDF", False)):
        converse(pc, [(commands, "")])
        after = pc.execute("mov $0xffff, %ax; mov %ax, %ds; mov 0x500, %ax")
        assert (after.ax == int.from_bytes(b"lo", "little")) == wraps


def test_a_pulse_resets_the_machine(pc):
    pc.send(b"O", STATUS, 1, (0xfe).to_bytes(4, "little"))
    assert pc.session.wait_for_event("SHUTDOWN")["reason"] == "guest-reset"
