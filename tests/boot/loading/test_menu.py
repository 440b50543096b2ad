"""downshift.ini on a stick that a person filled by hand, and its menu."""

import unicodedata

from harness import BUILD, Session, build_guest
from harness.media import make_disk

PROGRAM = "Grüße 日本.com"
ENTRIES = f"""
Payload = "..\\..\\My Programs/{unicodedata.normalize("NFD", PROGRAM)}"
[First]
args = one
[Zweiter Eintrag]
args = two
[Third]
args = three
"""


def stick(tmp_path, name, settings):
    return make_disk(tmp_path / "stick.img", {
        "EFI/BOOT/BOOTX64.EFI": BUILD / "BOOTX64.EFI",
        f"EFI/BOOT/{name}": settings,
        f"My Programs/{PROGRAM}": build_guest("print_tail.S")})


def test_a_file_from_notepad_gives_a_menu_for_the_arrows(tmp_path):
    settings = ("timeout = never\ndefault = third" + ENTRIES).replace("\n", "\r\n").encode("utf-16")
    with Session.on_ovmf(stick(tmp_path, "downshift.ini.txt", settings)) as machine:
        machine.wait_for(">   3  Third")
        machine.wait_for("Choose with")
        machine.press("up")
        machine.wait_for(">   2  Zweiter Eintrag")
        machine.press("ret")
        machine.wait_for("reading downshift.ini.txt")
        machine.wait_for("[ two]")


def test_a_digit_on_the_serial_port_starts_its_entry(tmp_path):
    with Session.on_ovmf(stick(tmp_path, "downshift.ini", "timeout = never" + ENTRIES)) as machine:
        machine.wait_for("Choose with")
        machine.type("3")
        machine.wait_for("[ three]")


def test_the_default_starts_when_time_is_up(tmp_path):
    settings = "timeout = 1\ndefault = 2" + ENTRIES
    with Session.on_ovmf(stick(tmp_path, "DOWNSHIFT.INI", settings)) as machine:
        machine.wait_for("Starting in 1 s")
        machine.wait_for("[ two]")
