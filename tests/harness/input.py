"""Keys and mouse events for QEMU, and the 8042 as a remote machine's ports show it."""

DATA, STATUS = 0x60, 0x64
OUTPUT_FULL, FROM_MOUSE = 0x01, 0x20
# Keys for the display named "usb" go to the USB keyboard, all others to the PS/2 one.
BOTH_KEYBOARDS = ["-vga", "none", "-device", "VGA,id=usb",
                  "-device", "usb-kbd,bus=xhci.0,display=usb"]


def changes(words):
    """Each word with "+" is a press, with "-" a release, and with neither both."""
    return [(word.lstrip("+-"), down) for word in words.split()
            for down in {"+": [True], "-": [False]}.get(word[0], [True, False])]


def send_keys(session, words, display=None):
    """By QEMU's names, and all at once, so that no delay of the test's makes a key repeat."""
    session.qmp.execute("input-send-event", {
        "events": [{"type": "key", "data": {"down": down, "key": {"type": "qcode", "data": key}}}
                   for key, down in changes(words)],
        **({"device": display} if display else {})})


def move_mouse(session, x, y):
    """To the right, and down."""
    session.qmp.execute("input-send-event", {"events": [
        {"type": "rel", "data": {"axis": axis, "value": value}}
        for axis, value in (("x", x), ("y", y))]})


def click(session, words):
    for button, down in changes(words):
        session.qmp.execute("input-send-event", {"events": [
            {"type": "btn", "data": {"button": button, "down": down}}]})


def hear(pc, count):
    """The next bytes, in hex. One from the mouse has an "m" before it."""
    heard = []
    while len(heard) < count:
        status = pc.inb(STATUS)
        if not status & OUTPUT_FULL:
            status = pc.session.wait_until(
                lambda: (now := pc.inb(STATUS)) & OUTPUT_FULL and now, f"the byte after {heard}")
        heard.append(f"{'m' if status & FROM_MOUSE else ''}{pc.inb(DATA):02X}")
    return " ".join(heard)


def assert_hears(pc, expected):
    assert hear(pc, len(expected.split())) == expected
