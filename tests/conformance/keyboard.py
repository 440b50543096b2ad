"""int 9 and int 16h, with keys pressed on the emulated PS/2 keyboard."""

from harness.input import send_keys

from .record import BDA

KEYS = """esc 1 2 6 0 minus equal backspace tab q bracket_left bracket_right ret a semicolon
    apostrophe grave_accent backslash z comma slash spc less f1 f10 f11 f12 kp_multiply kp_7 kp_8
    kp_subtract kp_5 kp_add kp_0 kp_decimal kp_enter kp_divide home up pgdn left delete""".split()
END = [0x15, 0x2c]  # "y" and "z" follow every chord, since some chords give no key


def type_keys(pc, *events, display=None):
    """Names of keys, with "+" to press, "-" to release, or neither for both."""
    for event in events:
        send_keys(pc.session, event, display)
        pc.inb(0x21)  # the guest has had time to take it


def keys_from(pc, *events, function=0x10, display=None):
    type_keys(pc, *events, "y", "z", display=display)
    keys = []
    while [key >> 8 for key in keys[-2:]] != END:
        keys.append(pc.call(0x16, ah=function).ax)
    return " ".join(f"{key:04X}" for key in keys[:-2])


def keymap(record):
    pc = record.pc
    for key in KEYS:
        record[f"key {key}"] = keys_from(pc, key)
        for held in ("shift", "ctrl", "alt"):
            record[f"key {held}-{key}"] = keys_from(pc, f"+{held}", key, f"-{held}")
    record.call("the Insert state", 0x16, ah=0x02)
    record["Insert"] = keys_from(pc, "insert")
    for key in ("up", "kp_enter", "kp_divide", "f11"):
        record[f"key {key}, by AH=00h"] = keys_from(pc, key, function=0)
    record["Caps Lock"] = keys_from(pc, "caps_lock", "a", "1", "+shift", "a", "-shift", "caps_lock")
    record["Num Lock"] = keys_from(pc, "num_lock", "kp_7", "home", "+shift", "kp_7", "-shift",
                                   "num_lock")


def shifts(record):
    pc = record.pc
    for key in ("shift", "shift_r", "ctrl", "ctrl_r", "alt", "alt_r", "scroll_lock", "scroll_lock"):
        for event in (f"+{key}", f"-{key}"):
            before = pc.read(BDA + 0x17, 2)
            type_keys(pc, event)
            pc.session.wait_until(lambda: pc.read(BDA + 0x17, 2) != before)
            record.call(f"shifts after {event} ({len(record)})", 0x16, ah=0x12)
    record.call("shifts", 0x16, ah=0x02)


def buffer(record):
    pc = record.pc
    record.call("peek at nothing", 0x16, ah=0x01)
    record["keys that fit"] = str([pc.call(0x16, ah=5, cx=0x1e00 + n).al for n in range(17)])
    record.call("peek", 0x16, ah=0x11)
    record["keys in order"] = str([pc.call(0x16, ah=0).al for _ in range(15)])
    record.call("keyboard ID", 0x16, ah=0x0a)
    record.call("unknown keyboard function", 0x16, ah=0x7e)
    record.memory("the buffer's ends", BDA + 0x80, 4)
    # Turns "a" into "b", and swallows "c".
    with pc.hook(0x15, """cmp $0x4f1e, %ax; jne 1f; mov $0x30, %al
                       1: cmp $0x4f2e, %ax; stc; jne 2f; clc
                       2: lret $2"""):
        record["the keyboard hook"] = keys_from(pc, "a", "c", "d")


QUESTIONS = (keymap, shifts, buffer)
