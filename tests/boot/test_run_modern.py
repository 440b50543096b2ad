"""run --machine modern."""

import pytest

from harness import MODERN, Session, build_guest, make_stick
from harness.reading import ROWS, shows


def processor_has(machine, feature):
    [processor] = machine.qmp.execute("query-cpus-fast")
    return machine.qmp.execute("qom-get", {"path": processor["qom-path"], "property": feature})


def test_a_finished_stick_meets_a_machine_without_the_classic_chips(tmp_path):
    stick = make_stick(tmp_path / "tour.img", "--set", "verbose=yes")
    with Session(stick, *MODERN, "--bus", "nvme") as machine:
        machine.wait_for("downshift: exit 0")
        for line in ("no 8042 controller", "keyboard: USB", "the PIT does not count",
                     "display: 1280x800", "B8000h holds no data"):
            assert line in machine.output
        assert processor_has(machine, "svm") and processor_has(machine, "npt")
        assert [mouse["name"] for mouse in machine.qmp.execute("query-mice")] == ["QEMU HID Mouse"]


@pytest.fixture
def echo():
    with Session(build_guest("host/echo_keys.S"), *MODERN, "--wait-for", "keys>",
                 "--keys", "a{f5}") as machine:
        yield machine


def test_keys_go_in_by_usb_and_the_screenshot_is_of_the_framebuffer(echo):
    echo.wait_for("1e61 3f00")
    echo.wait_until(lambda: (picture := echo.screenshot()) and any(
        shows(picture, "keys> 1e61", row) for row in range(ROWS)), "the text on the screen")
