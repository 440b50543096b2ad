"""The same questions to SeaBIOS and to Downshift, on the same emulated PC."""

import pytest

from conformance import differences, disks, keyboard, system, video
from conformance.comparison import needless, unexplained
from conformance.record import Record
from harness import Session
from harness.disks import DISK_SECTORS, FLOPPY_SECTORS
from harness.remote import Registers, remote_image, remote_machine

MEDIA = {
    "floppy": (FLOPPY_SECTORS, (disks.floppy, *system.QUESTIONS, *keyboard.QUESTIONS)),
    "disk": (DISK_SECTORS, (disks.hard_disk, *video.QUESTIONS)),
}
# Downshift is asked once with each of these settings, and may then differ in these ways.
RUNS = {
    "rom=auto": differences.EVERYWHERE,
    "rom=no": differences.IN_CONVENTIONAL_MEMORY,
    "assist=yes display=framebuffer": differences.WITH_THE_ASSISTS_VGA,
}
# A framebuffer's screenshots are scaled. test_assist_vga.py compares such pictures.
SCREENSHOTS = (": picture", ": scrolled", "from VBE to text: size")


def answers(folder, start):
    """`start` takes an image, its medium and options for QEMU, and gives a Session."""
    found = {}
    for medium, (sectors, questions) in MEDIA.items():
        image = remote_image(folder / f"{medium}.img", sectors)
        with remote_machine(lambda qemu: start(image, medium, qemu)) as pc:
            record = Record(pc)
            for ask in questions:
                ask(record)
        found |= record
    assert len(found) > 600
    return found


@pytest.fixture(scope="module")
def seabios(tmp_path_factory):
    return answers(tmp_path_factory.mktemp("seabios"), Session.on_seabios)


@pytest.fixture
def theirs(seabios, setting):
    return {name: answer for name, answer in seabios.items()
            if "framebuffer" not in setting or not name.endswith(SCREENSHOTS)}


@pytest.fixture(scope="module", params=RUNS)
def setting(request):
    return request.param


@pytest.fixture(scope="module")
def ours(tmp_path_factory, setting):
    options = [word for each in setting.split() for word in ("--set", each)]
    return answers(tmp_path_factory.mktemp("downshift"), lambda image, _, qemu: Session(
        image, *options, qemu=["-M", "pc", *qemu]))


def test_every_difference_is_intended(theirs, ours, setting):
    reports = unexplained(theirs, ours, RUNS[setting])
    assert not reports, "\n".join(reports)


def test_every_intended_difference_is_still_there(theirs, ours, setting):
    assert needless(theirs, ours, RUNS[setting]) == []


def test_a_difference_in_one_register_excuses_no_other(theirs, ours, setting):
    time = ours["get the time"]
    swapped = ours | {"get the time": Registers(time.raw, ch=time.cl, cl=time.ch)}
    assert "get the time" in "".join(unexplained(theirs, swapped, RUNS[setting]))
