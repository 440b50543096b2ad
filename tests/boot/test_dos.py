"""The DOS calls that a .COM program gets."""

import pytest

from harness import Session, run
from harness.remote import BUFFER, remote_machine, remote_program

PSP = 0x4000


@pytest.fixture(scope="module")
def pc():
    with remote_machine(lambda qemu: Session(remote_program(), qemu=qemu)) as remote:
        yield remote


def test_the_program_has_a_psp_and_all_the_memory(pc):
    assert pc.call(0x21, ah=0x62).bx == PSP >> 4
    assert pc.read(PSP, 4) == b"\xcd\x20\x00\x9a"
    assert pc.call(0x21, ah=0x30).ax == 5


def test_memory_can_be_given_back_and_taken_again(pc):
    full = pc.call(0x21, ah=0x48, bx=1)
    assert (full.carry, full.ax, full.bx) == (True, 8, 0)
    assert not pc.call(0x21, ah=0x4a, es=PSP >> 4, bx=0x7c00).carry
    largest = pc.call(0x21, ah=0x48, bx=0xffff).bx
    block = pc.call(0x21, ah=0x48, bx=0x100)
    assert (largest, block.carry, block.ax) == (0x9a00 - 0x8001, False, 0x8001)
    assert not pc.call(0x21, ah=0x49, es=block.ax).carry
    assert pc.call(0x21, ah=0x49, es=0x1234).carry
    assert pc.call(0x21, ah=0x48, bx=0xffff).bx == largest


def test_output(pc):
    pc.write(BUFFER, b"one\ttwo$")
    pc.call(0x21, ah=9)
    pc.call(0x21, ah=2, dl=ord("!"))
    assert pc.call(0x21, ah=0x40, bx=1, cx=3).ax == 3
    pc.session.wait_for("one     two!one")
    assert pc.call(0x21, ah=0x40, bx=7, cx=3).ax == 6


def test_input(pc):
    assert pc.call(0x21, ah=6, dl=0xff).zero
    pc.session.type("k\x1b[Aab\x7fcdefg\r")
    assert [pc.call(0x21, ah=function).al for function in (1, 7, 8)] == [ord("k"), 0, 0x48]
    pc.write(BUFFER, b"\x05")
    pc.call(0x21, ah=0x0a)
    assert pc.read(BUFFER + 1, 6) == b"\x04acde\r"


def test_vectors(pc):
    pc.call(0x21, ax=0x2561, ds=0x1234, dx=0x5678)
    vector = pc.call(0x21, ax=0x3561)
    assert (vector.es, vector.bx, pc.number(0x61 * 4, 4)) == (0x1234, 0x5678, 0x12345678)


def test_date_and_time(pc):
    assert pc.call(0x21, ah=0x2b, cx=2023, dx=0x021d).al == 0xff
    assert pc.call(0x21, ah=0x2d, cx=0x0c22).al == 0
    assert pc.call(0x21, ah=0x2b, cx=2024, dx=0x021d).al == 0
    date = pc.call(0x21, ah=0x2a)
    assert (date.cx, date.dx, date.al) == (2024, 0x021d, 4)
    assert pc.call(0x21, ah=0x2c).cx == 0x0c22


def test_a_call_that_needs_a_real_dos_says_so(pc):
    assert pc.call(0x21, ax=0x3d00).carry
    pc.session.wait_for("downshift: int 21h AH=3Dh (open file) needs a real DOS")


def test_a_near_return_ends_the_program(tmp_path):
    program = tmp_path / "ret.com"
    program.write_bytes(b"\xc3")
    result = run(program)
    assert (result.code, result.lines[-1]) == (0, "downshift: exit 0")
