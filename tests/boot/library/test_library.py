"""The payload library: C in every mode, and every way for a program to end."""

import re
import struct
import subprocess

import pytest
from harness import BOCHS, build_guest
from harness.batch import FRAMEBUFFER_ONLY, run_batch, segment_image

EXCEPTION, ERROR, EXIT_CODE = 128, 125, 42
ENDINGS = {
    "32 ud": (EXCEPTION + 6, "line\ndownshift: exception #UD invalid opcode, vector 06h, no error"),
    "16 ud": (EXCEPTION + 6, "#UD .* at 0028:"),
    "ring3 ud": (EXCEPTION + 6, "#UD .* at 0053:"),
    "v86 ud": (EXCEPTION + 6, "#UD .* at 1235:"),
    "32 gp": (EXCEPTION + 13, "#GP general protection, vector 0Dh, error code 1230"),
    "32 pf": (EXCEPTION + 14, "#PF page fault, vector 0Eh, error code 0000, .*CR2=40000004"),
    "32 df": (EXCEPTION + 8, "#DF double fault"),
    "ring3 exit": (EXIT_CODE, "^$"),
    "16 exit": (EXIT_CODE, "^$"),
    "v86 exit": (EXIT_CODE, "^$"),
    "32 irq": (EXIT_CODE, "^$"),
    "v86 move": (0, "^moved twice$"),
    "32 bios": (ERROR, "downshift: error: real_interrupt: called in protected mode"),
    "32 again": (ERROR, "downshift: error: pmode_run: called in protected mode"),
    "v86 again": (ERROR, "downshift: error: cannot enter protected mode: .*virtual-8086.*EMM386"),
    "ring3 irq": (ERROR, "downshift: error: irq_set: it is for ring 0"),
    "32 gdt": (ERROR, "downshift: error: GDT: the table is full"),
    "v86 hlt": (ERROR, "downshift: error: .*HLT with interrupts off"),
}
BIG, DIVISOR = 0xfedcba9876543210, 0x123456789
FORMATS = ("[  -42|42   |-0042|+7| 7|005||1  ][010|0|0|00010]"
           "[beef|0XBEEF|010|-1|65535|4000000000|0x10]"
           f"[{-2**63}|{2**64 - 1:x}|c|  ab|ab|%|0123456|10|%f 9]"
           f"[{BIG // DIVISOR}|{BIG % DIVISOR}|-10000000000|-7|81|31z|-12]")


def endings_program():
    return build_guest("pmode/endings.c")


@pytest.fixture(scope="module", params=["qemu", "bochs"])
def results(request):
    mixing = ["pmode/mixing.c", "pmode/mixing_other.c", "pmode/mixing_asm.S"]
    programs = {"banner": (endings_program(), ""), "before": (endings_program(), "")}
    for level in "s02":
        program = build_guest(*mixing, flags=(f"-O{level}",))
        programs[f"mixing -O{level}"] = (program, 'a  "b c"d ""')
    programs["between trips"] = (build_guest("pmode/between_trips.c"), "")
    # Only Bochs checks the limit of the stack.
    for ending in [*ENDINGS, *["32 recursion"] * (request.param == "bochs")]:
        programs[ending] = (endings_program(), ending)
        programs[f"after {ending}"] = (endings_program(), "")
    return run_batch(programs, *(BOCHS if request.param == "bochs" else ()))


@pytest.mark.parametrize("level", "s02")
def test_the_same_c_runs_in_every_mode_on_the_same_data(results, level):
    real, v86, protected16, protected32 = range(4)
    modes = [(real, 0, 16), (protected16, 0, 16), (protected32, 0, 32), (protected32, 3, 32),
             (v86, 3, 16)]
    expected = ["argument <a>", "argument <b cd>", "argument <>"]
    for visit, (mode, ring, width) in enumerate(modes, 1):
        expected += [f"mode {mode} ring {ring} width {width} visit {visit} counter {10 * visit} "
                     f"other {100 - visit}", "calls 6 10 two: call twice strong 77", FORMATS]
    assert results[f"mixing -O{level}"].lines == expected
    assert results[f"mixing -O{level}"].code == len(modes)


@pytest.mark.parametrize("ending", ENDINGS)
def test_an_ending_is_reported_and_leaves_real_mode_whole(results, ending):
    code, message = ENDINGS[ending]
    assert re.search(message, results[ending].output)
    assert results[ending].code == code
    assert results["before"].output.startswith("CR0=10 ")
    assert results[f"after {ending}"].output == results["before"].output


def test_the_first_program_finds_real_mode_as_it_leaves_it(results):
    assert results["banner"].lines[-1] == results["before"].lines[-1]


def test_a_trip_leaves_nothing_behind(results):
    assert results["between trips"].lines[-1] == "checks: 5 ok, 0 failed, 0 skipped"


def test_a_report_holds_the_real_frame(results):
    symbols = subprocess.run(["nm", endings_program().with_suffix(".elf")], capture_output=True,
                             text=True, check=True).stdout
    address = re.search(r"(?m)^(\w+) T culprit\.32$", symbols)[1].upper()
    assert re.search(rf"at 0008:{address}\n +EAX=11223344 .*\n +ESI=55667788 .* SS=10 DS=18",
                     results["32 ud"].output)


@pytest.mark.parametrize("results", ["bochs"], indirect=True)
def test_a_stack_overflow_stops_before_the_data(results):
    assert "downshift: exception #DF" in results["32 recursion"].output
    assert results["after 32 recursion"].output == results["before"].output


@pytest.mark.parametrize("display", [["-vga", "std"], FRAMEBUFFER_ONLY], ids=["vga", "framebuffer"])
def test_the_bios_serves_a_virtual_8086_guest(display):
    def answer(machine):
        assert machine.wait_for(re.compile("press a key\n|downshift: error"))[0] == "press a key\n"
        before = machine.screenshot().rgb
        machine.press("a")
        machine.wait_for("press a key\n")
        machine.wait_for_screen("key 1E61")
        # More than a blinking cursor could change.
        machine.wait_until(lambda: sum(map(int.__ne__, before, machine.screenshot().rgb)) > 500)
        machine.type("z")

    job = (build_guest("pmode/bios_from_v86.c"), "2")
    result = run_batch({"guest": job}, qemu=display, meanwhile=answer)["guest"]
    total = sum(struct.unpack_from("<128I", segment_image(*job))) % 2**32
    assert result.lines[-6:-1] == ["press a key", "key 1E61", "press a key", "key 2C7A",
                                   f"sector: carry 0, AX=0001, sum {total:08X}"]
    assert re.fullmatch(r"block moves: [1-9]\d*", result.lines[-1]) and result.code == 0
