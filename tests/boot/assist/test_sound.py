"""The assist's speaker, AdLib and Sound Blaster, as they are heard and beside QEMU's cards."""

import functools
import tempfile
from pathlib import Path

import pytest

from harness import MODERN, Session, build_guest, run
from harness.answers import END, answers_in, changed
from harness.disks import program_image
from harness.drivers.pci import Function
from harness.listening import seconds_of
from harness.remote import remote_machine, remote_program

# The guest's clocks and the recording then go by its instructions, however busy this computer is.
OWN_TIME = ["-icount", "shift=2,sleep=off"]
TONES = {"speaker": (1500, 0.5), "AdLib": (440, 0.5), "8 bits": (1000, 0.5), "16 bits": (2000, 0.5),
         "bell": (896, 0.15)}
# QEMU lacks the speaker's status, and keeps the Pro's volumes apart from the 16's.
DIFFERENCES = {"speaker": ("", "FF"), "master behind the Pro's": ("20", "D8")}
HDA_SLOT, GCTL, CORBCTL = 0x1b, 0x08, 0x4c


def tones():
    return build_guest("chips/tones.c", "chips/blaster.c")


@functools.cache
def on_qemus_cards():
    cards = "-audiodev none,id=a -device sb16,audiodev=a -device adlib,audiodev=a".split()
    with tempfile.TemporaryDirectory() as folder:
        image = program_image(Path(folder) / "tones.img", tones())
        with Session.on_seabios(image, "floppy", [*cards, *OWN_TIME]) as pc:
            pc.wait_for(END)
    return changed(answers_in(pc.output), DIFFERENCES)


@pytest.mark.quick
def test_each_chip_is_heard_at_its_pitch_and_for_its_time(tmp_path):
    recording = tmp_path / "a,b.wav"
    result = run(tones(), *MODERN, "--sound", recording, qemu=OWN_TIME)
    assert answers_in(result.output) == on_qemus_cards()
    assert {name: seconds_of(recording, hz) for name, (hz, _) in TONES.items()} == {
        name: pytest.approx(seconds, abs=0.08) for name, (_, seconds) in TONES.items()}


def test_with_no_controller_the_chips_answer_and_the_log_says_why_nothing_is_heard():
    output = run(tones(), "--set", "assist=yes", qemu=OWN_TIME).output
    assert "downshift: nothing is heard: there is no HD Audio controller" in output
    assert answers_in(output) == on_qemus_cards()


def test_sound_no_leaves_the_ports_empty():
    with remote_machine(lambda qemu: Session(remote_program(), *MODERN, "--set", "sound=no",
                                             qemu=qemu)) as pc:
        assert (pc.inb(0x388), pc.inb(0x22e)) == (0xff, 0xff)


def test_the_controller_is_untouched_until_a_sound_and_then_passes_to_a_driver():
    with remote_machine(lambda qemu: Session(remote_program(), *MODERN, qemu=qemu)) as pc:
        registers = Function(pc, HDA_SLOT).bar(0)
        with pc.in_mode("protected"):
            assert pc.read_register(registers + CORBCTL, 1) == 0
            pc.outb(0x61, 3)
            pc.session.wait_until(lambda: pc.read_register(registers + CORBCTL, 1))
            pc.write_register(registers + GCTL, 0)
            pc.write_register(registers + GCTL, 1)
            pc.session.wait_for("nothing is heard: the payload has taken over HD Audio")
            assert pc.read_register(registers + CORBCTL, 1) == 0
