"""The same questions to SeaBIOS and to Downshift, on the same emulated PC."""

import pytest

from conformance import disks, keyboard, system, video
from conformance.differences import reason_for, unused_reasons
from conformance.record import Record
from harness import Session
from harness.disks import DISK_SECTORS, FLOPPY_SECTORS
from harness.remote import remote_image, remote_machine

MEDIA = {
    "floppy": (FLOPPY_SECTORS, (disks.floppy, *system.QUESTIONS, *keyboard.QUESTIONS)),
    "disk": (DISK_SECTORS, (disks.hard_disk, *video.QUESTIONS)),
}


def answers(start, questions):
    with remote_machine(start) as pc:
        record = Record(pc)
        for ask in questions:
            ask(record)
    return record


@pytest.fixture(scope="module")
def differences(tmp_path_factory):
    found, asked = {}, 0
    for medium, (sectors, questions) in MEDIA.items():
        image = remote_image(tmp_path_factory.mktemp(medium) / "remote.img", sectors)
        theirs = answers(lambda qemu: Session.on_seabios(image, medium, qemu), questions)
        ours = answers(lambda qemu: Session(image, qemu=["-M", "pc", *qemu]), questions)
        found |= {name: (theirs[name], ours[name]) for name in theirs if theirs[name] != ours[name]}
        asked += len(theirs)
    assert asked > 600
    return found


def test_every_difference_is_intended(differences):
    unexplained = [f"{name}\n   SeaBIOS:   {theirs}\n   Downshift: {ours}"
                   for name, (theirs, ours) in differences.items() if not reason_for(name, ours)]
    assert not unexplained, "\n".join(unexplained)


def test_every_intended_difference_is_still_there(differences):
    assert unused_reasons(differences) == []
