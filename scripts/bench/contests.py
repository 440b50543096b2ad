"""What is compared with what."""

import subprocess
from collections.abc import Callable, Iterator

from .assist_contests import ata, exits
from .key_contest import keys
from .machines import (BUILD, COUNTS_PER_INSTRUCTION, GUESTS, MODERN, NESTING, RAMFB, SECTOR_SIZE,
                       VGA, Machines)
from .rows import KIB, MIB, Row, against_goal, in_turn, medians
from .sound_contest import sound
from .stopwatch import watch

IMAGE_SIZE = 64 * MIB
DRIVE_SIZE = 4 * MIB
TIMES = 10
TEXT_DISK_SIZE = MIB
# Short runs vary more, so they get more rounds.
SHORT_RUN_FACTOR = 3
FLOOR_COUNTS = 5
# How often a slow rival's sample goes into the whole, as in guests/text.S and guests/disk.S.
TEXT_SAMPLES = 2000 / 40
SECTOR_SAMPLES = 0x20000 / 0x2000


def instructions_to_start(command: list[str]) -> int:
    run = watch(command)
    return (run.count("first") - run.count("began")) % (1 << 32) // COUNTS_PER_INSTRUCTION


def floor_to_start(command: list[str]) -> int:
    """A wait for the stick can triple one count, and a goal would then seem met."""
    return min(instructions_to_start(command) for _ in range(FLOOR_COUNTS))


def start(machines: Machines, rounds: int) -> Iterator[Row]:
    sector = machines.disk("first.bin", SECTOR_SIZE)
    floor = floor_to_start(machines.floor("read.efi", sector, counted=True))
    for work, command, goal in (
        ("Start a boot sector", machines.downshift(sector, counted=True), 2),
        ("  with the assist",
         [*machines.downshift(sector, "assist=yes", counted=True), *NESTING], 3),
    ):
        yield Row(work, instructions_to_start(command), "only read and exit", floor, goal,
                  "instructions")
    yield Row("  on the modern machine",
              instructions_to_start([*machines.downshift(sector, counted=True), *MODERN]),
              "only read and exit",
              floor_to_start([*machines.floor("read.efi", sector, counted=True), *MODERN]),
              3, "instructions")
    took = medians(in_turn(rounds * SHORT_RUN_FACTOR, floor=machines.floor("exit.efi"),
                           reader=machines.floor("read.efi", sector),
                           ours=machines.downshift(sector)), "starting", "first")
    yield Row("Start a boot sector", took["ours"], "only exit", took["floor"], None)
    yield Row("Start a boot sector", took["ours"], "only read and exit", took["reader"], None)


def load(machines: Machines, rounds: int) -> Iterator[Row]:
    large = machines.disk("first.bin", IMAGE_SIZE)
    runs = in_turn(rounds * SHORT_RUN_FACTOR, floor=machines.floor("read.efi", large),
                   ours=machines.downshift(large, "kind=disk"))
    took = medians(runs, "starting", "first")
    yield Row("Start a 64 MiB image", took["ours"], "only read and exit", took["floor"], 1.1)
    taken = runs["floor"][0].count("usable") - runs["ours"][0].count("usable")
    yield Row("Memory taken with that image", taken / KIB, "the image and 2 MiB",
              (IMAGE_SIZE + 2 * MIB) / KIB, 1, "KiB")


def growth(machines: Machines, rounds: int) -> Iterator[Row]:
    """Ten times the work should cost ten times the time and the memory at most."""
    memory, sector = ["-m", "1G"], machines.disk("first.bin", SECTOR_SIZE)
    drives = [f"drive={machines.disk('first.bin', DRIVE_SIZE, f'{n}.hdd')}" for n in range(TIMES)]
    runs = in_turn(rounds, floor=[*machines.floor("exit.efi"), *memory],
                   image=[*machines.downshift(machines.disk("first.bin", IMAGE_SIZE)), *memory],
                   images=[*machines.downshift(machines.disk("first.bin", TIMES * IMAGE_SIZE)),
                           *memory],
                   drive=[*machines.downshift(sector, drives[0]), *memory],
                   drives=[*machines.downshift(sector, *drives), *memory])
    took = medians(runs, "starting", "first")
    taken = {name: (runs["floor"][0].count("usable") - each[0].count("usable")) / KIB
             for name, each in runs.items()}
    for work, many, one in (("a 640 MiB image", "images", "image"),
                            ("with ten drives of 4 MiB", "drives", "drive")):
        yield Row(f"Start {work}", took[many], "a tenth of that", took[one], TIMES)
        yield Row("  memory taken", taken[many], "a tenth of that", taken[one], TIMES, "KiB")


def text(machines: Machines, rounds: int) -> Iterator[Row]:
    guest, disk = GUESTS / "text.bin", machines.disk("text.bin", TEXT_DISK_SIZE)
    for name, display, goal in (("a framebuffer", RAMFB, 0.1), ("a VGA", VGA, 1.0)):
        took = medians(in_turn(rounds, ours=[*machines.downshift(guest), *display],
                               kept=[*machines.downshift(guest, "firmware=keep"), *display]),
                       "start", "end")
        first, last, times = ("scrolling", "sample", TEXT_SAMPLES) if display is RAMFB else (
            "start", "end", 1)
        rival = times * medians(in_turn(rounds, last, seabios=[*machines.seabios(disk), *display]),
                                first, last)["seabios"]
        yield Row(f"2000 lines on {name}", took["ours"], "SeaBIOS", rival, goal)
        yield Row("  with firmware = keep", took["kept"], "SeaBIOS", rival, None)
    took = medians(in_turn(rounds * SHORT_RUN_FACTOR, ours=[*machines.downshift(guest), *MODERN],
                           seabios=[*machines.seabios(disk), *VGA]), "start", "end")
    yield Row("2000 lines under the assist", took["ours"], "SeaBIOS on a VGA", took["seabios"], 2)


def disk(machines: Machines, rounds: int) -> Iterator[Row]:
    image = machines.disk("disk.bin", IMAGE_SIZE)
    fast = in_turn(rounds, ours=machines.downshift(image, "kind=disk"),
                   kept=machines.downshift(image, "kind=disk", "firmware=keep"))
    slow = in_turn(rounds, "sample", SeaBIOS=machines.seabios(image),
                   MEMDISK=machines.memdisk(image),
                   real=[*machines.downshift(None, "payload=disk:1"), *machines.virtio_disk(image)])
    single = medians(fast, "large", "single") | {
        name: took * SECTOR_SAMPLES for name, took in medians(slow, "large", "sample").items()}
    for name, took in (("32 KiB calls", medians(fast | slow, "start", "large")),
                       ("single sectors", single)):
        for rival in ("SeaBIOS", "MEMDISK"):
            yield Row(f"Read 64 MiB in {name}", took["ours"], rival, took[rival], 1)
        yield Row("  with firmware = keep", took["kept"], "MEMDISK", took["MEMDISK"], None)
        yield Row("  from a real disk (disk:N)", took["real"], "SeaBIOS", took["SeaBIOS"], None)


def trips(machines: Machines, rounds: int) -> Iterator[Row]:
    runs = in_turn(rounds * SHORT_RUN_FACTOR, ours=machines.downshift(GUESTS / "trips.com"))
    yield Row("50000 trips to protected mode", medians(runs, "start", "library")["ours"],
              "bare assembler", medians(runs, "library", "bare")["ours"], 1.5)


def painting(machines: Machines, rounds: int) -> Iterator[Row]:
    ours, fill = map(int, subprocess.check_output([GUESTS / "painting"]).split())
    yield Row("Paint a new 320x200 frame at 1920x1080", ours / 1e6, "a plain fill", fill / 1e6, 1.5,
              "ms")


def inflating(machines: Machines, rounds: int) -> Iterator[Row]:
    times = subprocess.check_output([GUESTS / "inflating", BUILD / "BOOTX64.EFI"])
    ours, zlib = map(int, times.split())
    yield Row("Unpack a 64 MiB gzip image", ours / 1e3, "zlib", zlib / 1e3, 1.5, "ms")


def size(machines: Machines, rounds: int) -> Iterator[Row]:
    loader = BUILD / "BOOTX64.EFI"
    yield against_goal(loader.name, loader.stat().st_size / KIB, 320, "KiB")


CONTESTS: dict[str, Callable[[Machines, int], Iterator[Row]]] = {
    contest.__name__: contest
    for contest in (start, load, growth, text, disk, trips, exits, keys, ata, sound, painting,
                    inflating, size)}
