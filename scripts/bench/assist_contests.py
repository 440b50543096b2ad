"""What the assist costs. Exits and instructions say more about a real processor than times do."""

from collections.abc import Iterator
from pathlib import Path

from .machines import COUNTING, COUNTS_PER_INSTRUCTION, GUESTS, MODERN, Machines
from .rows import MIB, Row, against_goal, in_turn, medians
from .stopwatch import Run, watch

IDLE_SECONDS = 18 / 18.2  # as in guests/assist.c
PIO_DISK_SIZE = 16 * MIB
DMA_DISK_SIZE = 64 * MIB
# Bochs's OVMF has no display. The assist's VGA is there all the same, with nothing to paint on.
VT_X = ("--emulator", "bochs", "--set", "display=none")


def exits(machines: Machines, rounds: int) -> Iterator[Row]:
    guest = GUESTS / "assist.com"
    amd = watch([*machines.downshift(guest), *MODERN, *COUNTING])
    intel = watch(machines.run_command(guest, *VT_X, "--set", "assist=yes"))
    for vendor, ours, unit, bare in (
        ("AMD-V", amd, COUNTS_PER_INSTRUCTION,
         [*machines.downshift(guest, "assist=no", "args=spin"), *MODERN, *COUNTING]),
        ("VT-x", intel, 1,
         machines.run_command(guest, *VT_X, "--set", "assist=no", "--set", "args=spin")),
    ):
        yield Row(f"A CPU-bound payload, {vendor}", ours.count("spin") / unit, "no assist",
                  watch(bare).count("spin") / unit, 1.03, "instructions")
        yield against_goal(f"A port exit, {vendor}", ours.count("port") / unit, 300, "instructions")
    yield against_goal("A second of waiting for a key, halted", amd.count("halted") / IDLE_SECONDS,
                       300, "exits")
    yield against_goal("  and polling", amd.count("polling") / IDLE_SECONDS, 300, "exits")
    yield against_goal("A frame of text", amd.count("text"), 0, "exits")
    yield against_goal("A frame of mode 13h", amd.count("packed"), 0, "exits")
    yield against_goal("A frame of mode X", amd.count("mode_x"), 20, "exits")
    yield Row("  the first one", amd.count("first_mode_x"), "the goal", 20, None, "exits")
    yield against_goal("Clear and scroll mode 12h", amd.count("planar"), amd.count("planar_pages"),
                       "exits")


def ata(machines: Machines, rounds: int) -> Iterator[Row]:
    def beside_qemu(image: Path) -> dict[str, list[Run]]:
        return in_turn(rounds, seabios=machines.seabios_with_ide(image),
                       ours=[*machines.downshift(image, "kind=disk"), *MODERN])

    pio = beside_qemu(machines.disk("ata.bin", PIO_DISK_SIZE))
    dma = beside_qemu(machines.disk("dma.bin", DMA_DISK_SIZE))
    for work, took in (("Read 16 MiB by ATA PIO", medians(pio, "start", "end")),
                       ("Read 64 MiB by ATA DMA, in two commands", medians(dma, "small", "end")),
                       ("  in commands of 128 KiB", medians(dma, "start", "small"))):
        yield Row(work, took["ours"], "QEMU's IDE", took["seabios"], 1)
