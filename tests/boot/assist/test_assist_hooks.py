"""IRQ1 and IRQ12 from the assist's 8042, in each mode and from each kind of source."""

from harness import BOCHS, MODERN, Session, build_guest, run
from harness.input import click, move_mouse, send_keys
from harness.staging import staged_stick

BYTES = "1E 9E E0 48 E0 C8 2A 30 B0 AA 1E 9E 01 81"
KEYS = ", keys 1E61 48E0 3042 1E61 011B"
LINES = [f"real> {BYTES}{KEYS}", f"protected> {BYTES}", f"v86> {BYTES}{KEYS}"]


def hooks():
    return build_guest("input/hooks.c", "input/hooks_handlers.S")


def move_and_click(machine):
    machine.wait_for("mouse>")
    move_mouse(machine, 200, 7)
    click(machine, "left")
    machine.wait_for(" 200 -7, buttons 1")


def test_usb_reaches_hooks_in_every_mode():
    with Session(hooks(), *MODERN) as machine:
        for prompt in ("real>", "protected>", "v86>"):
            machine.wait_for(prompt)
            send_keys(machine, "a up +shift b -shift a esc")
        move_and_click(machine)
    assert set(LINES) <= set(machine.output.splitlines())


def test_the_bios_has_a_usb_mouse_without_the_assist_too():
    with Session(hooks(), *MODERN, "--set", "assist=no", "--set", "args=mouse") as machine:
        move_and_click(machine)


def test_text_input_and_pointers_reach_them_under_vt_x(tmp_path):
    result = run(staged_stick(tmp_path, "other-input", hooks()), *BOCHS)
    assert "VT-x stands in for" in result.output and "an 8042" in result.output
    assert result.lines[-5:-1] == [*LINES, "mouse> 200 -7, buttons 1"]
