"""The DOS calls that a .COM program gets."""

import struct

import pytest

from harness import Session, run
from harness.remote import BUFFER, BUFFER_SEGMENT, remote_machine, remote_program

PSP = 0x4000
ARGS = ("--set", "args=a:notes.txt/p, longer_than_8.c*")
CONTROL_C, ENTER = 0x2e03, 0x1c0d
# Counts its calls at 40h, and keeps DS and AX after that.
NOTING_HANDLER = "incw %cs:0x40; mov %ds, %cs:0x42; mov %ax, %cs:0x44; {}; .org 0x46"


@pytest.fixture(scope="module")
def pc():
    with remote_machine(lambda qemu: Session(remote_program(), *ARGS, qemu=qemu)) as remote:
        yield remote


def test_the_program_has_a_psp_and_all_the_memory(pc):
    assert pc.call(0x21, ah=0x62).bx == PSP >> 4
    assert pc.read(PSP, 4) == b"\xcd\x20\xc0\x9f"
    assert pc.call(0x21, ah=0x30).ax == 5


def test_run_leaves_no_hole_in_extended_memory(pc):
    sizes = pc.call(0x15, ax=0xe801)
    assert sizes.ax == 15 << 10 and sizes.bx * 64 > 192 << 10


def test_the_first_two_arguments_are_in_the_fcbs(pc):
    assert pc.read(PSP + 0x5c, 12) == b"\1NOTES   TXT"
    assert pc.read(PSP + 0x6c, 12) == b"\0LONGER_TC??"


@pytest.mark.parametrize("text, options, name, result, length", [
    (b" ;x.y z", 1, b"\0X       Y  ", 0, 5), (b"q:*.?", 0, b"\x11?????????  ", 0xff, 5),
    (b"a?", 0x0a, b"\2A?      EXT", 1, 2), (b".c", 0x04, b"\0OLD NAMEC  ", 0, 2)])
def test_a_file_name_is_parsed(pc, text, options, name, result, length):
    pc.write(BUFFER, b"\2OLD NAMEEXT" + text + b"\r")
    answer = pc.call(0x21, ah=0x29, al=options, si=12)
    assert (pc.read(BUFFER, 12), answer.al, answer.si - 12) == (name, result, length)


def test_memory_can_be_given_back_and_taken_again(pc):
    full = pc.call(0x21, ah=0x48, bx=1)
    assert (full.carry, full.ax, full.bx) == (True, 8, 0)
    assert not pc.call(0x21, ah=0x4a, es=PSP >> 4, bx=0x7c00).carry
    largest = pc.call(0x21, ah=0x48, bx=0xffff).bx
    block = pc.call(0x21, ah=0x48, bx=0x100)
    assert (largest, block.carry, block.ax) == (0x9fc0 - 0x8001, False, 0x8001)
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


def store_keys(pc, *keys):
    for key in keys:
        pc.call(0x16, ah=5, cx=key)


@pytest.mark.parametrize("ending", ["iret", "stc; lret $2", "clc; lret"])
@pytest.mark.parametrize("function", [0x01, 0x02, 0x08, 0x09, 0x0a, 0x0b, 0x3f, 0x40])
def test_ctrl_c_gives_its_handler_the_callers_registers_and_the_call_starts_again(
        pc, ending, function):
    pc.write(BUFFER, b"\x05$")
    with pc.hook(0x23, NOTING_HANDLER.format(ending)) as handler:
        store_keys(pc, CONTROL_C, ENTER)
        pc.call(0x21, ah=function, al=0x77, cx=2, dl=1 if function == 9 else 0)
        assert struct.unpack("<3H", pc.read(handler + 0x40, 6)) == (
            1, BUFFER_SEGMENT, function << 8 | 0x77)
    assert pc.call(0x21, ah=6, dl=0xff).zero == (function in (0x01, 0x08, 0x0a, 0x3f))


def test_other_calls_look_for_ctrl_c_only_with_break_on(pc):
    with pc.hook(0x23, NOTING_HANDLER.format("iret")) as handler:
        store_keys(pc, CONTROL_C)
        for setting in (0, 1):
            pc.call(0x21, ax=0x3301, dl=setting)
            assert pc.call(0x21, ah=0x30).ax == 5
            assert pc.number(handler + 0x40, 2) == setting
        pc.call(0x21, ax=0x3301, dl=0)


def test_ctrl_break_reaches_the_handler_during_a_wait(pc):
    with pc.hook(0x23, NOTING_HANDLER.format("mov $0x0b, %ah; iret")) as handler:
        pc.start_call(0x21, ah=8)
        pc.session.press("ctrl-pause")
        assert pc.finish_call().ax == 0x0b00, "no key is left over"
        assert pc.number(handler + 0x40, 2) == 1


@pytest.mark.parametrize("vector", [0x23, 0x16], ids=["int 23h", "in the middle of a call"])
def test_a_handler_need_never_return(pc, vector):
    assert pc.execute(f"""
           xor %ax, %ax; mov %ax, %ds; pushl {vector * 4}; mov %sp, %cs:0x80
           jmp 2f
        1: mov %cs:0x80, %sp; incw %cs:0x82; cmpw $100, %cs:0x82; je 3f
           xor %ax, %ax; mov %ax, %ds; mov %sp, %bp; mov (%bp), %eax; mov %eax, {vector * 4}
        2: mov $5, %ah; mov ${CONTROL_C}, %cx; int $0x16
           movw $1b, {vector * 4}; mov %cs, {vector * 4 + 2}
           push %cs; pop %ds; mov $0x84, %dx; mov $0x0a, %ah; int $0x21
           .org 0x80, 0x90; .word 0, 0, 9; .org 0x90
        3: xor %ax, %ax; mov %ax, %ds; popl {vector * 4}; mov %cs:0x82, %ax""").ax == 100
    pc.call(0x21, ax=0x0c00)
    assert pc.call(0x21, ah=0x30).ax == 5


def test_a_far_return_with_carry_ends_the_program(tmp_path):
    program = tmp_path / "abort.com"
    # Sets int 23h to the last two bytes (stc; retf), stores Ctrl-C, reads a key, and returns.
    program.write_bytes(bytes.fromhex("ba1401 b82325 cd21 b405 b9032e cd16 b401 cd21 c3 f9cb"))
    result = run(program)
    assert (result.code, result.lines[-2:]) == (130, ["^C", "downshift: exit 130"])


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
