"""The built-in payload, on several machines, by its own words and from outside."""

import re
import subprocess

import pytest
from harness import BOCHS, BUILD, ROOT, Session, run
from harness.batch import FRAMEBUFFER_ONLY

STEPS = ["1 Start", "2 Segments", "3 Routing", "4 IDT", "5 IRQs", "6 Fault", "7 Return"]
PROGRAM_SEGMENT = int(re.search(r"DOS_PROGRAM_SEGMENT (\w+)",
                                (ROOT / "include/contract/dos.h").read_text())[1], 16)


def assert_passed(output, skipped=0):
    assert re.findall(r"(?m)^ (\d \w+)", output) == STEPS
    assert re.search(rf"tour passed: \d\d ok, 0 failed, {skipped} skipped", output)
    assert "FAIL" not in output and "downshift: exception" not in output
    assert output.splitlines()[-1] == "downshift: exit 0"


def line_with(text, lines):
    return next(line for line in lines if text in line).rstrip()


@pytest.mark.quick
def test_counts_live_takes_keys_and_fits_the_screen():
    with Session(None, "--set", "args=seconds=3", qemu=["-M", "q35"]) as machine:
        machine.wait_for("press some keys")
        machine.press("a")
        counter = re.compile(r"tick \d+ of 54 +1E 9E")
        machine.wait_until(lambda: counter.search("".join(machine.text_screen())))
        machine.wait_for("downshift: exit 0\n")
        screen = [row.rstrip() for row in machine.text_screen()]
    assert_passed(machine.output)
    assert re.search(r"5[45] ticks of the PIT on vector 20h +ok", machine.output)
    assert re.search(r"scan codes on vector 21h: 1E 9E +ok", machine.output)
    assert " of 54" not in machine.output

    serial = [line.rstrip() for line in machine.output.splitlines()]
    tour = serial[serial.index(line_with("Downshift  from", serial)):]
    top = screen.index(tour[0])
    assert screen[top:top + len(tour)] == tour


def test_a_thousand_trips_on_pc():
    result = run(None, "--set", "args=trips=1000", qemu=["-M", "pc"])
    assert_passed(result.output)
    assert result.code == 0
    assert re.search(r"real mode after 1000 trips: IDTR=00000000/03FF.* ok", result.output)


@pytest.mark.quick
def test_bochs_accepts_every_segment():
    result = run(None, *BOCHS, "--set", "args=trips=1000")
    assert_passed(result.output)


def test_a_framebuffer_shows_protected_mode_while_it_runs():
    with Session(None, "--set", "args=seconds=600", qemu=FRAMEBUFFER_ONLY) as machine:
        machine.wait_for("press some keys")
        pictures = set()
        # More than a blinking cursor could make.
        machine.wait_until(lambda: pictures.add(machine.screenshot().rgb) or len(pictures) > 4)


def test_without_pit_or_8042():
    result = run(qemu=["-M", "q35,pit=off,i8042=off"])
    assert_passed(result.output, skipped=1)
    assert "ticks of the HPET on vector 20h" in result.output
    assert line_with("8042", result.lines[-14:]).endswith("skip")


def test_without_8259s():
    result = run(qemu=["-M", "q35,pic=off"])
    assert_passed(result.output, skipped=2)
    assert "ticks of the APIC timer on vector 57h" in result.output
    assert line_with("3 Routing", result.lines).endswith("skip")


def test_without_a_uart():
    with Session(None, "--set", "serial=off", qemu=["-M", "q35"]) as machine:
        machine.wait_for_screen("tour passed")
        assert "Segments" not in machine.output


def test_the_apic_can_be_switched_off_instead():
    with Session(None, "--set", "args=apic=off") as machine:
        machine.wait_for("downshift: exit 0\n")
    # QEMU 7, like the processors before the Pentium 4, keeps it off until a reset.
    stays_off = "cannot switch its APIC on again" in machine.output
    assert_passed(machine.output, skipped=int(stays_off))
    assert line_with("3 Routing", machine.output.splitlines()).split()[-3:] == ["APIC", "off", "ok"]
    assert stays_off != ("APIC restored" in machine.output)


def test_a_wrong_argument_is_named():
    result = run(None, "--set", "args=seconds=soon")
    assert result.code == 125
    assert re.search("downshift: error: args: .*'seconds=soon'", result.output)


def address_of(symbol):
    symbols = subprocess.run(["nm", BUILD / "tour.elf"], capture_output=True, text=True, check=True)
    return int(re.search(rf"(?m)^(\w+) . {re.escape(symbol)}$", symbols.stdout)[1], 16)


@pytest.fixture(scope="module")
def emulator_log(tmp_path_factory):
    """QEMU's own record of every interrupt, and of the CPU's state at three functions."""
    log = tmp_path_factory.mktemp("tour") / "qemu.log"
    functions = ["show_16_bit_code.16", "show_32_bit_code.32", "show_return.16"]
    places = ",".join(f"{PROGRAM_SEGMENT * 16 + address_of(name):#x}+1" for name in functions)
    assert run(qemu=["-d", "int,cpu,nochain", "-dfilter", places, "-D", log]).code == 0
    text = log.read_text()
    return text[text.index(f"EIP={address_of(functions[0]):08x}"):]


def state_at(symbol, log):
    return re.search(rf"(?s)EIP={address_of(symbol):08x}.*?EFER=\w+", log)[0]


def test_qemu_sees_the_modes(emulator_log):
    base = f"{PROGRAM_SEGMENT * 16:08x}"
    narrow = state_at("show_16_bit_code.16", emulator_log)
    assert re.search(rf"CS =0028 {base} 0000ffff .* CS16", narrow) and "CR0=00000011" in narrow

    wide = state_at("show_32_bit_code.32", emulator_log)
    assert re.search(rf"CS =0008 {base} ffffffff .* CS32", wide) and "CR0=00000011" in wide
    assert re.search(r"SS =0010 .* DS +\[EW", wide)

    real = state_at("show_return.16", emulator_log)
    assert "CR0=00000010" in real and re.search(r"IDT= +00000000 000003ff", real)
    for register in ["CS", "DS", "ES", "FS", "GS", "SS"]:
        assert f"{register} ={PROGRAM_SEGMENT:04x} {base} 0000ffff 00009" in real


def test_qemu_sees_the_vectors(emulator_log):
    taken = re.findall(r"v=(\w\w) e=\w+ i=(\d) cpl=0 IP=0008:", emulator_log)
    assert taken[:2] == [("30", "1"), ("31", "1")]
    assert set(taken[2:-1]) == {("20", "0")} and len(taken[2:-1]) >= 18
    assert taken[-1] == ("06", "0")
    afterwards = emulator_log[emulator_log.index(" v=06 "):]
    assert set(re.findall(r"Servicing hardware INT=0x(\w\w)", afterwards)) == {"08"}
