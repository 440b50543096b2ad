"""What comes back from a run with --dos. mtools plays DOS's part."""

import os
from pathlib import Path

import pytest

from downshift_cli import main, run
from downshift_cli.errors import UserError
from harness.dos import stand_in_dos
from harness.files import on_stick, read_tree, write, write_tree, write_zip
from harness.media import make_floppy, tool

WRITABLE = ("--set", "writable=yes")


@pytest.fixture
def start(here):
    def prepare(*words):
        stand_in_dos(here / "dos.img")
        (here / "scratch").mkdir()
        args = main.parse(["run", "--dos", "dos.img", *words])
        return run.prepare_stick(args, here / "scratch", ())
    return prepare


def dos_does(stick, program, *names):
    tool(program, "-i", f"{stick.image}@@1M", *(f"::{name}" for name in names))


def dos_writes(stick, files):
    for name, content in files.items():
        tool("mcopy", "-o", "-i", f"{stick.image}@@1M", "-", f"::{name}", stdin=content)


def test_changes_come_back_and_nothing_is_lost(start, capsys):
    write_tree("work", dict.fromkeys(
        ["Long Name.txt", "both.txt", "mine.txt", "gone.txt", "src/a.c", "same.txt"], b"old"))
    write("outside/secret", b"old")
    os.symlink("../outside/secret", "work/LINK")
    os.symlink("../outside", "work/AWAY")
    stick = start("work", *WRITABLE)
    untouched = Path("work/same.txt").stat()
    write_tree("work", {"both.txt": b"host", "mine.txt": b"host", "LATE.TXT": b"host"})
    dos_does(stick, "mmd", "OBJ", "AWAY", "EMPTY")
    dos_does(stick, "mdel", "GONE.TXT")
    dos_writes(stick, dict.fromkeys(["LONGNA~1.TXT", "BOTH.TXT", "LATE.TXT", "SRC/A.O", "OBJ/B.O",
                                     "LINK", "AWAY/SECRET", ".profile"], b"dos"))
    stick.save_changes()
    assert read_tree("work") == {
        "Long Name.txt": b"dos", "both.txt": b"host", "both-1.txt": b"dos", "mine.txt": b"host",
        "LATE.TXT": b"host", "LATE-1.TXT": b"dos", "gone.txt": b"old", "src/a.c": b"old",
        "src/A.O": b"dos", "OBJ/B.O": b"dos", "same.txt": b"old", "LINK": b"old", "LINK-1": b"dos",
        "AWAY-1/SECRET": b"dos", "_profile": b"dos"}
    assert read_tree("outside") == {"secret": b"old"} and Path("work/EMPTY").is_dir()
    assert Path("work/same.txt").stat().st_ino == untouched.st_ino
    assert "DOS deleted or renamed GONE.TXT" in capsys.readouterr().err


def test_without_writable_they_are_only_named(start, capsys):
    write("work/a.exe", b"MZ")
    stick = start("work/a.exe")
    dos_writes(stick, {"A.EXE": b"dos", "OUT.TXT": b"dos"})
    stick.save_changes()
    assert read_tree("work") == {"a.exe": b"MZ"}
    assert "DOS wrote A.EXE, OUT.TXT; --set writable=yes" in capsys.readouterr().err


def test_a_zip_stays_and_gets_a_folder_beside_it(start):
    before = Path(write_zip("tool.zip", {"a.exe": b"MZ", "etc/a.cfg": b"old"})).read_bytes()
    stick = start("tool.zip", *WRITABLE)
    dos_writes(stick, {"ETC/A.CFG": b"dos", "OLD.ROM": b"dos"})
    stick.save_changes()
    assert read_tree("tool-changed") == {"etc/a.cfg": b"dos", "OLD.ROM": b"dos"}
    assert Path("tool.zip").read_bytes() == before


def test_a_stick_that_cannot_be_read_is_kept(start, here, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(here))
    write("work/a.exe", b"MZ")
    stick = start("work", *WRITABLE)
    os.truncate(stick.image, 1 << 20)
    with pytest.raises(UserError, match="the stick with DOS's files is kept in"):
        stick.save_changes()
    assert len(list(here.glob("stick-*.img"))) == 1


def test_a_writable_drive_comes_back_and_makes_the_stick_read_only(start, here):
    write("a.exe", b"MZ")
    changed = make_floppy(here / "changed.img", {"new.txt": "new"}).read_bytes()
    make_floppy(here / "b.img", {})
    stick = start("a.exe", "--set", "drive=b.img writable")
    assert b"drive = disk:self\n" in on_stick(stick.image, "EFI/BOOT/downshift.ini")
    dos_writes(stick, {"EFI/BOOT/b.img": changed})
    stick.save_changes()
    assert Path("b.img").read_bytes() == changed
