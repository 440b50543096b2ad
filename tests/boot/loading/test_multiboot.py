"""Our own Multiboot kernel, which prints what it was handed."""

import random
import struct

import pytest

from harness import BOCHS, Session, run
from harness.kernels import build_kernel

MIB = 1 << 20
USABLE = 1
LINEAR = 0x4000
DONE = "kernel done"


def reports(output, name):
    return [[int(word, 16) for word in line.split()[1:]]
            for line in output.splitlines() if line.startswith(name + ": ")]


@pytest.mark.parametrize("address, emulator", [(MIB, BOCHS), (12 * MIB, ())],
                         ids=["at 1 MiB on Bochs", "over the firmware's own memory"])
def test_a_kernel_gets_its_state_modules_and_memory_map(tmp_path, address, emulator):
    # The second cannot fit between 1 MiB and the ACPI NVS that OVMF keeps at 8 MiB for S3.
    modules = {"small one.bin": b"\x01\x02\x03", "large.bin": random.Random(5).randbytes(7 * MIB)}
    if emulator:
        modules["large.bin"] = modules["large.bin"][:5000]
    options = [*emulator, "--set", 'args=root=%s "a ; b"', "--expect", DONE]
    for name, data in modules.items():
        (tmp_path / name).write_bytes(data)
        options += ["--add", tmp_path / name, "--set", f"module={name} its args"]

    result = run(build_kernel(tmp_path / "kernel.elf", address), *options,
                 qemu=["-global", "ICH9-LPC.disable_s3=0"])

    assert result.code == 0
    [[magic, cr0, eflags, dirt]] = reports(result.output, "state")
    assert magic == 0x2badb002
    assert cr0 & 0x80000001 == 1, "protected mode without paging"
    assert not eflags & 0x20200, "no interrupts, no virtual-8086 mode"
    assert dirt == 0, "the bss is cleared"
    assert 'command: kernel.elf root=%s "a ; b"' in result.lines

    usable = [(start, start + size) for start, size, kind in reports(result.output, "range")
              if kind == USABLE]
    [[_, lower, upper]] = reports(result.output, "memory")
    assert usable[:2] == [(0, lower * 1024), (MIB, MIB + upper * 1024)]

    loaded = reports(result.output, "module")
    assert [(end - start, total) for start, end, total in loaded] == [
        (len(data), sum(data)) for data in modules.values()]
    for name, (start, end, _) in zip(modules, loaded):
        assert f"string: {name} its args" in result.lines
        assert start % 4096 == 0 and start > address
        assert any(first <= start and end <= last for first, last in usable)


@pytest.mark.parametrize("qemu, granted",
                         [([], True), (["-vga", "none", "-device", "ramfb"], False)],
                         ids=["a mode of the adapter", "the firmware's mode"])
def test_a_video_request_is_answered_with_the_real_mode(tmp_path, qemu, granted):
    with Session(build_kernel(tmp_path / "kernel.elf", video=(640, 480, 16)), qemu=qemu) as machine:
        machine.wait_for(DONE)
        picture = machine.screenshot()
        [[_, width, height, depth, pitch, address]] = reports(machine.output, "video")

    [[signature, mode, *described]] = reports(machine.output, "vbe")
    assert (struct.pack("<I", signature), described) == (
        b"VESA", [width, height, depth, pitch, address])
    assert [mode ^ LINEAR] in reports(machine.output, "offered")
    assert ((width, height, depth) == (640, 480, 16)) == granted
    assert (picture.width, picture.height) == (width, height)
    red, green, blue = picture.pixel(width // 2 - 1, height // 2 - 1)
    assert red > 240 and green == blue == 0
    assert picture.pixel(width // 2, height // 2 - 1) == (0, 0, 0)
    assert picture.pixel(width // 2 - 1, height // 2) == (0, 0, 0)


def test_an_exception_without_an_idt_is_a_triple_fault_and_no_hang(tmp_path):
    flags, start = 1 << 16, MIB + 32
    header = struct.pack("<8I", 0x1badb002, flags, -(0x1badb002 + flags) % (1 << 32),
                         MIB, MIB, 0, 0, start)
    (tmp_path / "crash.bin").write_bytes(header + b"\x0f\x0b")
    result = run(tmp_path / "crash.bin")
    assert result.code == 125
    assert "triple fault" in result.errors and f"#UD at 0008:{start:08X}" in result.errors
