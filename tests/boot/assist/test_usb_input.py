"""USB keyboards that come and go, beside other sources, with the assist and without."""

import re

import pytest

from conformance.keyboard import keys_from
from harness import Session
from harness.input import BOTH_KEYBOARDS, send_keys
from harness.remote import remote_image, remote_machine

LEFT_SHIFT = 0x02
XHCI_RUNS = 0x01
NOT_READY = 0x80
PCI_COMMAND, PCI_BAR_0 = 0x04, 0x10
FREE_ADDRESS = 0xd0000000
MACHINE = [*BOTH_KEYBOARDS, "-device", "usb-hub,bus=xhci.0,port=4",
           "-device", "secondary-vga,id=late"]


@pytest.fixture(scope="module", params=["yes", "no"], ids=["assist", "bare"])
def pc(request, tmp_path_factory):
    image = remote_image(tmp_path_factory.mktemp("usb") / "remote.img")
    options = "--set", f"assist={request.param}", "--set", "writable=yes"
    with remote_machine(lambda qemu: Session(image, *options, qemu=MACHINE + qemu)) as remote:
        pause(remote)
        yield remote


def pause(pc, milliseconds=300):
    pc.call(0x15, ah=0x86, cx=milliseconds * 1000 >> 16)


def wait_for_shifts(pc, shifts):
    pc.session.wait_until(lambda: pc.call(0x16, ah=2).al & 0x0f == shifts, f"shifts {shifts}")


def drain(pc):
    keys = []
    while not pc.call(0x16, ah=0x11).zero:
        keys.append(pc.call(0x16, ah=0x10).ax)
    return keys


def plug(pc, port):
    pc.session.qmp.execute("device_add", {"driver": "usb-kbd", "id": "plugged", "bus": "xhci.0",
                                          "port": port, "display": "late"})


def has_address(pc):
    return not re.search(r"Device 0\.0,.*plugged", pc.session.monitor("info usb"))


def swap_configuration(pc, offset, value):
    """Writes a register of the USB controller's through the PCI BIOS, and returns what it held."""
    [found] = [device for device in pc.session.qmp.execute("query-pci")[0]["devices"]
               if device["qdev_id"] == "xhci"]
    place = {"bx": found["slot"] << 3, "di": offset}
    before = pc.call(0x1a, ax=0xb10a, **place).ecx
    assert not pc.call(0x1a, ax=0xb10d, ecx=value, **place).carry
    return before


def command_controller(pc, command):
    """Its registers may be above 4 GiB, so they are moved for the moment."""
    low = swap_configuration(pc, PCI_BAR_0, FREE_ADDRESS)
    high = swap_configuration(pc, PCI_BAR_0 + 4, 0)
    with pc.in_mode("protected"):
        pc.write_register(FREE_ADDRESS + pc.number(FREE_ADDRESS, 1), command)
    swap_configuration(pc, PCI_BAR_0 + 4, high)
    swap_configuration(pc, PCI_BAR_0, low)


def test_the_keypad_is_the_keypad(pc):
    keys = "kp_8 kp_enter kp_divide kp_add num_lock kp_8 num_lock +alt kp_6 kp_5 -alt".split()
    for display in ("usb", None):
        assert " ".join(keys_from(pc, *keys[at:at + 4], display=display) for at in (0, 4, 8)) == \
            "4800 E00D E02F 4E2B 4838 0041"


def test_a_held_key_repeats_until_it_is_let_go(pc):
    send_keys(pc.session, "+a", "usb")
    assert [pc.call(0x16, ah=0).ax for _ in range(4)] == [0x1e61] * 4
    send_keys(pc.session, "-a", "usb")
    assert set(keys_from(pc, display="usb").split()) <= {"1E61"}
    pause(pc, 700)
    assert not drain(pc)


def test_both_keyboards_and_the_serial_port_type_together(pc):
    send_keys(pc.session, "+shift", "usb")
    wait_for_shifts(pc, LEFT_SHIFT)
    send_keys(pc.session, "q")
    assert pc.call(0x16, ah=0).ax == 0x1051
    send_keys(pc.session, "-shift", "usb")
    wait_for_shifts(pc, 0)
    pc.session.type("s")
    assert pc.call(0x16, ah=0).ax == 0x1f73


@pytest.mark.parametrize("port", ["3", "4.2"], ids=["root", "hub"])
def test_a_keyboard_that_is_pulled_out_lets_go_of_its_keys(pc, port):
    plug(pc, port)
    pc.session.wait_until(lambda: has_address(pc), "the firmware's finding it")
    pause(pc)
    assert keys_from(pc, "kp_add", display="late") == "4E2B"
    send_keys(pc.session, "+shift", "late")
    wait_for_shifts(pc, LEFT_SHIFT)
    pc.session.qmp.execute("device_del", {"id": "plugged"})
    wait_for_shifts(pc, 0)
    pause(pc)
    assert keys_from(pc, "b", display="usb") == "3062"


def test_a_pci_scan_that_hides_the_controller_for_a_moment_is_no_takeover(pc):
    command = swap_configuration(pc, PCI_COMMAND, 0)
    pause(pc, 150)
    swap_configuration(pc, PCI_COMMAND, command)
    assert keys_from(pc, "b", display="usb") == "3062"


def test_after_a_takeover_the_firmware_leaves_the_controller_alone(pc):
    def write_sector():
        return pc.call(0x13, ax=0x0301, cx=0x4f01, dx=0).ah

    assert write_sector() == 0
    send_keys(pc.session, "+shift", "usb")
    wait_for_shifts(pc, LEFT_SHIFT)
    command_controller(pc, 0)
    wait_for_shifts(pc, 0)
    command_controller(pc, XHCI_RUNS)

    plug(pc, "3")
    assert [write_sector(), write_sector()] == [NOT_READY] * 2
    pause(pc, 600)
    assert not has_address(pc)
    assert keys_from(pc, "p") == "1970"
    pc.session.wait_for("the payload has taken over USB")
    assert pc.session.output.count("taken over USB") == 1
    pc.start_call(0x15, ax=0x5307, bx=1, cx=3)
    assert pc.session.wait_for_event("SHUTDOWN")["reason"] == "guest-shutdown"
