"""The stick of `make lessons`: its menu, and the machine check with a person played by the test."""

import re
import shutil

from harness import BUILD, MODERN, Session
from harness.lessons import LESSONS
from harness.reading import colour_at
from harness.staging import mtools, read_from_stick

STICK = BUILD / "lessons.img"
# Time follows the instructions executed, so a busy host cannot disturb the timer's check.
VIRTUAL_TIME = ["-icount", "shift=4", "-rtc", "clock=vm"]
BLUE, WHITE = (0, 0, 170), (255, 255, 255)


def test_the_menu_offers_every_lesson():
    programs = re.findall(r"payload = (\S+)", read_from_stick(STICK, "downshift.ini").decode())
    assert programs == ["check.com"] * 2 + [f"{name}.com" for name in LESSONS]
    listing = mtools("mdir", STICK, "-b", "::EFI/BOOT").decode().lower()
    assert [name for name in programs if name not in listing] == []


def shows_bars(machine):
    picture = machine.screenshot()
    return [colour_at(picture, bar, 1, 16, 2) for bar in (1, 15)] == [BLUE, WHITE]


def test_the_check_tries_a_modern_machine_and_saves_what_it_found(tmp_path):
    stick = shutil.copy(STICK, tmp_path / "stick.img")
    with Session(stick, *MODERN, qemu=VIRTUAL_TIME) as machine:
        machine.wait_for("Starting in")
        machine.type("\x1b[B\r")
        machine.wait_for("Press the space bar.")
        machine.press("spc")
        machine.wait_for("Move the mouse")
        machine.monitor("mouse_move 20 10")
        machine.monitor("mouse_button 1")
        for question, answer in (("text mode?", "y"), ("mode 13h?", "n")):
            machine.wait_for(question)
            machine.wait_until(lambda: shows_bars(machine), "the bars")
            machine.press(answer)
        machine.wait_for("downshift: exit 1")
    saved = read_from_stick(stick, "check.txt").decode()
    assert re.findall(r"^(?:FAIL|skip).*?(?=\r)", saved, re.M) == [
        "FAIL bars written to A0000h in mode 13h: not seen"]
    assert re.search(r"^ok +00:01.0 1B36:000D, IRQ 1[01]\r", saved, re.M)
    assert len(re.findall(r"^ok (?! *00:)", saved, re.M)) == 11 and "The end" in saved
    assert "assist: AMD-V stands in for" in read_from_stick(stick, "downshift.log").decode()
    assert "has not run yet" in read_from_stick(stick, "check-bare.txt").decode()
