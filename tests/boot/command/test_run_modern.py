"""run --machine modern."""

import pytest

from harness import MODERN, Session, build_guest, make_stick, run
from harness.reading import ROWS, shows


def processor_has(machine, feature):
    processor = machine.qmp.execute("query-cpus-fast")[0]
    return machine.qmp.execute("qom-get", {"path": processor["qom-path"], "property": feature})


def test_a_finished_stick_meets_a_machine_without_the_classic_chips(tmp_path):
    stick = make_stick(tmp_path / "tour.img", "--set", "verbose=yes")
    with Session(stick, *MODERN, "--bus", "nvme") as machine:
        machine.wait_for("downshift: exit 0")
        for line in ("no 8042 controller", "keyboard: USB", "the PIT does not count",
                     "display: 1280x800", "B8000h holds no data"):
            assert line in machine.output
        assert len(machine.qmp.execute("query-cpus-fast")) == 4
        assert processor_has(machine, "svm") and processor_has(machine, "npt")
        assert [mouse["name"] for mouse in machine.qmp.execute("query-mice")] == ["QEMU HID Mouse"]


@pytest.mark.quick
def test_keys_go_in_by_usb_and_the_screenshot_is_of_the_framebuffer():
    with Session(build_guest("host/echo_keys.S"), *MODERN, "--wait-for", "keys>",
                 "--keys", "a{f5}") as machine:
        machine.wait_for("1e61 3f00")
        machine.wait_until(lambda: (picture := machine.screenshot()) and any(
            shows(picture, "keys> 1e61", row) for row in range(ROWS)), "the text on the screen")


def test_a_stick_that_demands_the_assist_gets_it_and_its_text_screen_is_read(tmp_path):
    stick = make_stick(tmp_path / "stick.img", build_guest("host/echo_keys.S"),
                       "--set", "assist=yes", "--set", "display=framebuffer")
    result = run(stick, "--wait-for", "keys>", "--keys", "{esc}", "--expect", "unseen by the BIOS")
    assert result.code == 0 and "text memory is at" in result.output
