"""The machine's sound: its card, and a recording of what it plays."""

import wave
from pathlib import Path

from .qemu_command import file_option

RATE, CHANNELS, SAMPLE_SIZE = 48000, 2, 2
HEADER_SIZE = 44
BACKEND = "downshift-sound"
# Where Intel's chipsets have it, and out of the way of cards that take the first free slot.
CONTROLLER = "ich9-intel-hda,id=downshift-hda,addr=1b"
CODEC = "hda-output,bus=downshift-hda.0"


def devices(model: str, recording: Path | None, plays: bool) -> list[str]:
    """With no backend named, QEMU plays through the first that works."""
    backend, words = f"audiodev={BACKEND}", []
    if recording:
        path = file_option(recording, "path")
        words = ["-audiodev", f"wav,id={BACKEND},out.frequency={RATE},{path}"]
    elif model == "modern" and not plays:
        words = ["-audiodev", f"none,id={BACKEND}"]
    if model == "modern":
        return [*words, "-device", CONTROLLER, "-device", CODEC + f",{backend}" * bool(words)]
    return [*words, "-M", f"pcspk-{backend}"] if words else []


def save(recording: Path, path: Path) -> None:
    """QEMU puts the length in its file's header only if it ends in good order."""
    samples = recording.read_bytes()[HEADER_SIZE:]
    with wave.open(str(path), "wb") as file:
        file.setnchannels(CHANNELS)
        file.setsampwidth(SAMPLE_SIZE)
        file.setframerate(RATE)
        file.writeframes(samples[:len(samples) - len(samples) % (CHANNELS * SAMPLE_SIZE)])
