"""The assist's timer and disk controllers beside QEMU's own: the same guests, the same answers."""

import functools
import re
import shutil
import tempfile
from pathlib import Path

import pytest

from harness import BOCHS, MODERN, Session, build_guest, make_stick, run
from harness.answers import END, answers_in, changed
from harness.disks import DISK_SECTORS, FLOPPY_SECTORS, SECTOR, program_image
from harness.media import tool
from harness.staging import read_from_stick, staged_stick

GUESTS = {"floppy": ("floppy", "timer"), "disk": ("ata",), "cdrom": ("atapi",)}
# The guest's clocks then go by its instructions, however busy this computer is.
OWN_TIME = ["-icount", "shift=4,sleep=off", "-rtc", "clock=vm"]
TIMED = ("ticks in 10 s", "longest gap in ms", "ticks after a mask", "ticks after CLI")

# For each question, a part of QEMU's answer and what stands in its place in ours.
DIFFERENCES = {
    "floppy": {
        "no such sector": ("44 80", "40 04"),  # ND, on the head that was named
        # QEMU turns these modes' output upside down.
        "mode 1": ("32", "B2"), "mode 4": ("38", "B8"), "mode 5": ("3A", "BA"),
        # It has no null count, no BCD, and no gate that holds a count.
        "null count": ("34", "74"), "BCD": ("0", "1"), "gate low": ("B0", "30"),
    },
    "disk": {
        "after a read": ("3EA", "3E9"),  # the last sector, as in ATA-3, and not the next
        # DSC stays set, and a sector that is not there is IDNF.
        "past the end": ("41, error 04", "51, error 10"), "unknown command": ("41", "51"),
    },
    "cdrom": {
        "channel": ("1F0", "170"),
        "floppy controller": ("1", "0"),  # an emulated floppy brings none
        "identify as a disk": ("41", "51"),
        # QEMU's lead-out may be copied, its length leaves out two bytes too many, and it calls a
        # field of the sense valid that it does not fill.
        "contents": ("16 AA", "14 AA"), "contents in time": ("16 AA", "14 AA"),
        "events": ("00 04 04", "00 06 04"), "its sense": ("F0", "70"),
        "sessions": ("01 00 00 00", "01 00 14 01"),  # it does not describe the first track
    },
}
MENDED_LATER = ("mode 1", "mode 4", "mode 5")  # a later QEMU may answer as we do
# Bochs has controllers of its own at the usual ports, and the other channels have no DMA.
ON_BOCHS = {
    "floppy": {"place": ("3F0", "370")},
    "disk": {"channel": ("1F0", "1E8"), "capabilities": ("0B00", "0A00")},
    "cdrom": {"channel": ("170", "1E8"), "floppy controller": ("0", "1")},
}


def make_image(folder, medium, has_acpi=True):
    program = build_guest("chips/main.c", *(f"chips/{name}.c" for name in GUESTS[medium]),
                          flags=(f"-DHAS_ACPI={has_acpi:d}",))
    (folder / "tree").mkdir()
    image = program_image(folder / "tree/chips.img", program,
                          DISK_SECTORS if medium == "disk" else FLOPPY_SECTORS)
    if medium != "cdrom":
        return image
    tool("xorriso", "-as", "mkisofs", "-quiet", "-o", folder / "cd.iso", "-b", image.name,
         image.parent)
    return folder / "cd.iso"


@functools.cache
def expected(medium):
    with tempfile.TemporaryDirectory() as folder:
        with Session.on_seabios(make_image(Path(folder), medium), medium, ["-nodefaults"]) as pc:
            pc.wait_for(END)
    answers = answers_in(pc.output)
    return changed(answers, {question: change for question, change in DIFFERENCES[medium].items()
                             if question not in MENDED_LATER or change[1] not in answers[question]})


def take_true_time(answers):
    """At 1000 Hz. Returns the longest time without a tick, and the ticks in a second after CLI."""
    in_ten_seconds, longest_gap, after_mask, after_cli = (int(answers.pop(name)) for name in TIMED)
    assert in_ten_seconds == pytest.approx(10000, rel=0.01)
    assert after_mask == pytest.approx(1000, rel=0.05)
    return longest_gap, after_cli


def test_floppy_and_timer(tmp_path):
    answers = answers_in(run(make_image(tmp_path, "floppy"), *MODERN, qemu=OWN_TIME).output)
    longest_gap, after_cli = take_true_time(answers)
    assert longest_gap >= 10, "the host was never away"
    assert after_cli == pytest.approx(1000, rel=0.05)
    assert answers == expected("floppy")
    assert answers["read, data"].startswith("sector 380. sector 381.")


def test_a_cd_in_floppy_emulation_is_behind_atapi(tmp_path):
    answers = answers_in(run(make_image(tmp_path, "cdrom"), *MODERN).output)
    assert answers == expected("cdrom")
    assert answers["read"] == "CD001 EL TORITO"


@pytest.mark.parametrize("writable", ["no", "yes"])
def test_ata_writes_reach_the_file_only_if_asked_and_then_survive_a_kill(tmp_path, writable):
    image = make_image(tmp_path, "disk")
    stick = make_stick(tmp_path / "stick.img", image, "--set", f"writable={writable}",
                       "--set", "assist=yes", "--set", "on_exit=wait")
    with Session.on_ovmf(stick, qemu=["-cpu", "qemu64,+svm,+npt"]) as pc:
        pc.wait_for("? write:" if writable == "yes" else END)
        if writable == "yes":
            pc.wait_for(" 50\n")
        pc.process.kill()

    saved = bytearray(image.read_bytes())
    if writable == "yes":
        saved[300 * SECTOR:303 * SECTOR] = b"a" * SECTOR + b"b" * SECTOR + b"c" * SECTOR
    else:
        assert answers_in(pc.output) == expected("disk")
    assert read_from_stick(stick, image.name) == saved


def test_each_drive_has_its_place_until_the_channels_are_full(tmp_path):
    drives = [make_image(tmp_path, "cdrom"), tmp_path / "b.img"]
    drives[1].write_bytes(bytes(FLOPPY_SECTORS * SECTOR))
    for number in range(6):
        drives.append(tmp_path / f"disk{number}.img")
        drives[-1].write_bytes(f"disk {number}".encode().ljust(DISK_SECTORS * SECTOR, b"\0"))
    drives += [shutil.copy(drives[0], tmp_path / name) for name in ("second.iso", "third.iso")]
    lines = [f"drive={path.name}" + " writable" * (path.name == "disk1.img") for path in drives]
    output = run(program_image(tmp_path / "a.img", build_guest("chips/census.c")), *MODERN,
                 *(word for path, line in zip(drives, lines)
                   for word in ("--add", path, "--set", line))).output
    assert answers_in(output) == {
        "1F0/0": "disk 0, write 51", "1F0/1": "disk 1, write 50", "170/0": "signature EB14",
        "170/1": "disk 2, write 51", "1E8/0": "disk 3, write 51", "1E8/1": "disk 4, write 51",
        "168/0": "disk 5, write 51", "168/1": "signature EB14",
        "floppy 0": "38", "floppy 1": "79", "floppy 2": "2A"}
    assert "drive E2h is behind no controller: no ATA channel is free" in output


@pytest.mark.parametrize("medium", GUESTS)
def test_under_vt_x_beside_real_controllers(tmp_path, medium):
    image = make_image(tmp_path, medium, has_acpi=False)
    output = run(staged_stick(tmp_path, "no-8259", image), *BOCHS).output
    assert re.search("VT-x stands in for .*a PIT", output)
    answers = answers_in(output)
    if medium == "floppy":
        assert take_true_time(answers)[1] == pytest.approx(1000, rel=0.05)
    on_bochs = changed(expected(medium), ON_BOCHS[medium])
    on_bochs.pop("ticks while the HPET has IRQ0", None)
    assert answers == {name: answer for name, answer in on_bochs.items()
                       if medium == "floppy" or not name.startswith("DMA ")}
