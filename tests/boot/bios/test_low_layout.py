"""The BIOS in conventional memory, among payloads that take that memory for theirs."""

import pytest

from harness import ROOT, Session, build_guest, run
from harness.remote import remote_image, remote_machine
from harness.rom_tables import mp_entries

LOW = ("--set", "rom=no")
THE_BIOS = "the BIOS at 9A000h-9FFFFh"


def low_machine(folder, *more):
    image = remote_image(folder / "remote.img")
    return remote_machine(lambda qemu: Session(image, *LOW, qemu=[*more, *qemu]))


@pytest.fixture(scope="module")
def pc(tmp_path_factory):
    with low_machine(tmp_path_factory.mktemp("low"), "-smp", "2") as remote:
        yield remote


def on_stack(top, code):
    return f"""mov %ss, %si; mov %sp, %di; mov $0x9000, %bp; mov %bp, %ss; mov ${top}, %sp
               {code}; cli; mov %si, %ss; mov %di, %sp"""


def test_616_kib_are_free_and_the_mp_table_is_in_the_ebda(pc):
    assert (pc.call(0x12).ax, pc.call(0x15, ah=0xc1).es) == (616, 0x9a00)
    assert mp_entries(pc.session, pc.read(0x9a000, 1024))[0] == [(0, 3), (1, 1)]


def test_one_font_at_a_time_can_be_found(pc):
    for height, which in ((14, 2), (8, 3), (16, 6)):
        font = pc.call(0x10, ax=0x1130, bh=which)
        assert pc.read(font.es * 16 + font.bp + 0xdb * height, height + 1) == (
            b"\xff" * height + b"\0")


@pytest.mark.parametrize("top", [0xf000, 0xfb00, 0xfc00, 0xff00, 0xffff])
def test_the_usual_high_stacks_survive_and_the_screen_keeps_its_font(pc, top):
    def letter():
        pc.call(0x10, ah=1, cx=0x2000)
        pc.call(0x10, ax=0x0941, bl=7, cx=1)
        return pc.session.screenshot().rgb

    pc.call(0x10, ax=3)
    before = letter()
    after = pc.execute(on_stack(top, """pushl $0x600df00d; sti; hlt
        mov $0x13, %ax; int $0x10; mov $3, %ax; int $0x10; mov $0xe801, %ax; int $0x15
        push %di; mov $8, %ah; mov $0, %dl; int $0x13; pop %di; pop %ebx"""))
    assert (after.ebx, after.cx) == (0x600df00d, 0x4f12)
    assert letter() == before


def ends_with(pc, code, cause):
    segment = pc.load_code(code)
    pc.write(0x60 * 4, (segment << 16).to_bytes(4, "little"))
    pc.start_call(0x60)
    pc.session.wait_for(f"downshift: error: {cause} {THE_BIOS}\ndownshift: exit 125")


def test_a_stack_in_the_bios_is_named(pc):
    """The last on this machine."""
    ends_with(pc, on_stack(0xd000, "int $0x12"), "the payload's stack at 9000:D000 lies in")


@pytest.mark.parametrize("code, cause", [
    ("push $0x9900; pop %es; mov $0x0212, %ax; inc %cx; int $0x13",
     "a disk read to 9900:0000 would overwrite"),
    ("push $0x9a00; pop %ds; notb 0x1800 + 0x3000; sti; jmp .", "the payload has overwritten"),
    # IRQ1's service calls this hook, which has the 8042 fake a key and calls that service again.
    ("""push $0; pop %ds; movw $1f, 0x15 * 4; mov %cs, 0x15 * 4 + 2
        1: mov $0xd2, %al; out %al, $0x64; out %al, $0x60; int $9; iret""",
     "nested calls have overflowed the stack of"),
], ids=["disk", "code", "overflow"])
def test_other_damage_is_named(tmp_path, code, cause):
    with low_machine(tmp_path) as pc:
        ends_with(pc, code, cause)


@pytest.fixture(scope="module")
def painted():
    check = [ROOT / f"legacy/check/{name}.c" for name in ("chips", "results", "waiting")]
    return run(build_guest("bios/check_then_paint.c", "bios/paint_from_psp.S", *check), *LOW)


def test_the_machine_check_finds_the_bios_behind_its_guard(painted):
    assert "FAIL a ROM area: the BIOS is in segment 9A00h" in painted.lines


def test_a_program_that_paints_over_the_whole_bios_is_told_so(painted):
    assert painted.code == 125
    assert f"downshift: error: the payload has overwritten {THE_BIOS}" in painted.output
