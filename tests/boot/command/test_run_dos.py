"""run --dos, from the command line to the exit code and the files that come back."""

import os

from harness import make_stick, run
from harness.dos import stand_in_dos
from harness.files import on_stick

ARGS = '/a "b  c" > d | %PATH% <e'


def test_a_tool_gets_its_args_and_gives_its_code_and_its_files(tmp_path):
    dos = stand_in_dos(tmp_path / "dos.img")
    before = dos.read_bytes()
    (tmp_path / "My Tool.exe").write_bytes(b"MZ")
    (tmp_path / "data.txt").write_text("1 run")
    result = run(tmp_path / "My Tool.exe", "--add", tmp_path / "data.txt", "--dos", dos,
                 "--set", f"args={ARGS}", "--set", "writable=yes", timeout=120)
    assert result.code == 42
    assert f"MYTOOL~1.EXE {ARGS}" in result.lines
    assert (tmp_path / "data.txt").read_text() == "2 run"
    assert dos.read_bytes() == before
    assert len(list(tmp_path.iterdir())) == 3


def test_a_huge_finished_stick_is_written_only_where_it_changed(tmp_path):
    (tmp_path / "tool.exe").write_bytes(b"MZ")
    (tmp_path / "data.txt").write_text("1 run")
    stick = make_stick(tmp_path / "stick.img", tmp_path / "tool.exe", "--add",
                       tmp_path / "data.txt", "--dos", stand_in_dos(tmp_path / "dos.img"))
    start, size = stick.read_bytes(), stick.stat().st_size
    os.truncate(stick, 32 << 30)
    assert run(stick, "--set", "writable=yes", timeout=120).code == 42
    with stick.open("rb") as file:
        assert b"2 run" in file.read(size) and b"2 run" not in start
    assert stick.stat().st_blocks * 512 < size
    assert b"\ndrive = disk:self\n" in on_stick(stick, "EFI/BOOT/downshift.ini")


def test_a_refused_write_is_told_of_in_text_mode_and_run_warns_of_it(tmp_path):
    (tmp_path / "tool.exe").write_bytes(b"MZ")
    (tmp_path / "data.txt").write_text("1 run")
    words = (tmp_path / "tool.exe", "--add", tmp_path / "data.txt",
             "--dos", stand_in_dos(tmp_path / "dos.img"))
    assert "a stick from `image` refuses the write" in run(*words).errors
    lines = run(make_stick(tmp_path / "stick.img", *words, "--set", "on_exit=poweroff")).lines
    assert "downshift: a write was refused. Make the stick with --set writable=yes" in lines
    assert "Abort, Retry? in mode 3" in lines
