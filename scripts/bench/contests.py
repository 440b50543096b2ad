"""What is compared with what. Each contest runs its machines in turn, and takes medians."""

import statistics
import subprocess
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from .machines import BUILD, GUESTS, RAMFB, SECTOR_SIZE, VGA, Machines
from .stopwatch import Run, watch

KIB = 1024
MIB = KIB * KIB
IMAGE_SIZE = 64 * MIB
TEXT_DISK_SIZE = MIB
# Short runs vary more, so they get more rounds.
SHORT_RUN_FACTOR = 3


@dataclass
class Row:
    work: str
    ours: float
    baseline_name: str
    baseline: float
    goal: float | None  # the largest ratio that meets it
    unit: str = "s"


def in_turn(rounds: int, **commands: list[str]) -> dict[str, list[Run]]:
    runs: dict[str, list[Run]] = {name: [] for name in commands}
    for _ in range(rounds):
        for name, command in commands.items():
            runs[name].append(watch(command))
    return runs


def medians(runs: dict[str, list[Run]], first: str, last: str) -> dict[str, float]:
    return {name: statistics.median(run.seconds(first, last) for run in each)
            for name, each in runs.items()}


def start(machines: Machines, rounds: int) -> Iterator[Row]:
    sector = machines.disk("first.bin", SECTOR_SIZE)
    took = medians(in_turn(rounds * SHORT_RUN_FACTOR, floor=machines.floor("exit.efi"),
                           reader=machines.floor("read.efi", sector),
                           ours=machines.downshift(sector)), "starting", "first")
    yield Row("Start a boot sector", took["ours"], "only exit", took["floor"], 2)
    yield Row("Start a boot sector", took["ours"], "only read and exit", took["reader"], None)


def load(machines: Machines, rounds: int) -> Iterator[Row]:
    large = machines.disk("first.bin", IMAGE_SIZE)
    tenth = machines.disk("first.bin", IMAGE_SIZE // 10)
    runs = in_turn(rounds * SHORT_RUN_FACTOR, floor=machines.floor("read.efi", large),
                   ours=machines.downshift(large, "kind=disk"),
                   tenth=machines.downshift(tenth, "kind=disk"))
    took = medians(runs, "starting", "first")
    yield Row("Start a 64 MiB image", took["ours"], "only read and exit", took["floor"], 1.1)
    yield Row("Start a 64 MiB image", took["ours"], "a tenth of the size", took["tenth"], 10)
    taken = runs["floor"][0].usable_bytes() - runs["ours"][0].usable_bytes()
    yield Row("Memory taken with that image", taken / KIB, "the image and 2 MiB",
              (IMAGE_SIZE + 2 * MIB) / KIB, 1, "KiB")


def text(machines: Machines, rounds: int) -> Iterator[Row]:
    guest, disk = GUESTS / "text.bin", machines.disk("text.bin", TEXT_DISK_SIZE)
    for name, display, goal in (("a framebuffer", RAMFB, 0.1), ("a VGA", VGA, 1.0)):
        took = medians(in_turn(rounds, seabios=[*machines.seabios(disk), *display],
                               ours=[*machines.downshift(guest), *display],
                               kept=[*machines.downshift(guest, "firmware=keep"), *display]),
                       "start", "end")
        yield Row(f"2000 lines on {name}", took["ours"], "SeaBIOS", took["seabios"], goal)
        yield Row("  with firmware = keep", took["kept"], "SeaBIOS", took["seabios"], None)


def disk(machines: Machines, rounds: int) -> Iterator[Row]:
    image = machines.disk("disk.bin", IMAGE_SIZE)
    runs = in_turn(rounds, SeaBIOS=machines.seabios(image), MEMDISK=machines.memdisk(image),
                   ours=machines.downshift(image, "kind=disk"),
                   kept=machines.downshift(image, "kind=disk", "firmware=keep"),
                   real=[*machines.downshift(None, "payload=disk:1"), *machines.virtio_disk(image)])
    for name, first, last in (("32 KiB calls", "start", "large"),
                              ("single sectors", "large", "single")):
        took = medians(runs, first, last)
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
    yield Row(loader.name, loader.stat().st_size / KIB, "the goal", 160, 1, "KiB")


CONTESTS: dict[str, Callable[[Machines, int], Iterator[Row]]] = {
    contest.__name__: contest for contest in (start, load, text, disk, trips, painting, inflating,
                                              size)}
