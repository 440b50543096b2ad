"""What --dos puts on a stick, and what it refuses."""

import os
import random
import stat
import zipfile
from pathlib import Path

import pytest

from downshift_cli.dos import config_sys
from downshift_cli.dos.short_names import is_short, shorten
from downshift_cli.dos.batch import blaster_lines
from harness import build_guest
from harness.dos import stand_in_dos
from harness.files import on_stick, output_of, read_tree, write, write_tree, write_zip

EXE = b"MZ, a tool"
WITH_DOS = ("--dos", "dos.img", "-o", "stick.img")


@pytest.fixture
def dos(here):
    return stand_in_dos(here / "dos.img")


def files_on(stick):
    names = output_of("mdir", "-/", "-b", "-i", f"{stick}@@1M", "::").decode().split()
    return {name[3:] for name in names if not name.startswith("::/EFI")}


def test_a_program_its_args_and_a_changed_copy_of_the_dos(here, command):
    dos = stand_in_dos(here / "dos.img", {
        "FREEDOS/BIN/COMMAND.COM": "a shell", "FDAUTO.BAT": "setup", "autoexec.bat": "install",
        "FDCONFIG.SYS": "DOS=HIGH\r\nSHELLHIGH=\\FREEDOS\\BIN\\COMMAND.COM /P=\\FDAUTO.BAT\r\n"})
    before = dos.read_bytes()
    write_tree(here, {"flash.exe": EXE, "new bios.rom": b"rom", "unrelated.txt": b"x"})
    result = command("image", "flash.exe", "--add", "new bios.rom", *WITH_DOS,
                     "--set", "args=/p >ü 100%", "--set", "writable=yes")
    assert "new bios.rom is \\NEWBIO~1.ROM for DOS" in result.errors
    assert files_on("stick.img") == {"FLASH.EXE", "NEWBIO~1.ROM"}
    assert on_stick("stick.img", "EFI/BOOT/DSSTART.TXT") == b"FLASH.EXE /p >\x81 100%\r\n"
    assert Path("stick.img").read_bytes()[0x1c2] == 0x06, "the FAT16 that MS-DOS 6 knows"
    settings = on_stick("stick.img", "EFI/BOOT/downshift.ini").decode().splitlines()
    assert {"drive = disk:self writable", "writable = no"} < set(settings)
    assert "writable = yes" not in settings
    assert dos.read_bytes() == before

    write("copy.img", on_stick("stick.img", "EFI/BOOT/dos.img"))
    assert output_of("mtype", "-i", "copy.img", "::FDCONFIG.SYS").decode().splitlines() == [
        "FILES=30", "DOS=HIGH", r"SHELL=A:\FREEDOS\BIN\COMMAND.COM A:\FREEDOS\BIN /E:1024 /P"]
    assert rb"C:\EFI\BOOT\DSTOOL.BAT" in output_of("mtype", "-i", "copy.img", "::AUTOEXEC.BAT")
    assert b"SET BLASTER=A220 I5" in output_of("mtype", "-i", "copy.img", "::AUTOEXEC.BAT")
    assert b"FDAUTO" not in output_of("mdir", "-b", "-i", "copy.img")
    assert command("inspect", "stick.img").lines[1] == "  starts:  FLASH.EXE /p >ü 100%, under DOS"


@pytest.mark.parametrize("text, kept", [
    ("!FILES=40\nMENU 1 - a\nMENUDEFAULT=1,5\n12?DEVICE=a\nDEVICE?=b\n?DOS=UMB\n", ["!FILES=40"]),
    ("[menu]\nmenuitem=a\n[a]\ndevice=a\n[COMMON]\ndos=high\n\x1adevice=b", ["dos=high"]),
    ("BUFFERS=9\r\nSWITCHES=/F\r\nSWITCH a,b\r\n:a\r\nDEVICE=a", ["BUFFERS=9", "SWITCHES=/F"])])
def test_config_sys_keeps_what_no_menu_decides(text, kept):
    assert config_sys.common_lines(text) == kept


def test_a_folder_gives_a_prompt_and_keeps_what_is_not_its_own_out(dos, here, command, monkeypatch):
    write_tree(here, {"a.exe": EXE, "src/b.c": b"b", ".git/HEAD": b"x", "efi/BOOTX64.EFI": b"x",
                      "stick.img": b"an earlier one", "con.txt": b"c"})
    os.mkdir("empty")
    os.symlink("src/b.c", "link")
    os.utime("src/b.c", (1_000_000_000,) * 2)
    monkeypatch.setenv("DOWNSHIFT_DOS", "dos.img")
    result = command("image", ".", "-o", "stick.img")
    assert "  starts:  a prompt, under DOS" in result.lines
    assert "link: left out" in result.errors and "efi: left out" in result.errors
    assert files_on("stick.img") == {"A.EXE", "SRC/", "SRC/B.C", "EMPTY/", "CON~1.TXT"}
    assert b"2001-09-09" in output_of("mdir", "-i", "stick.img@@1M", "::SRC")
    assert b"drive = disk:self\n" in on_stick("stick.img", "EFI/BOOT/downshift.ini")


def test_args_pick_a_program_in_a_zip(dos, command):
    write_zip("tool.zip", {"v1/DOS\\go%.bat": b"echo", "v1/a.exe": EXE, "__MACOSX/a": b""})
    assert command("image", "tool.zip", *WITH_DOS, "--set", "args=dos\\go% 5%").code == 0
    assert files_on("stick.img") == {"A.EXE", "DOS/", "DOS/GO%.BAT"}
    assert b"CD \\DOS\r\nCALL .\\GO%%.BAT 5%%\r\n" in on_stick("stick.img", "EFI/BOOT/DSTOOL.BAT")


def test_args_may_name_a_program_by_its_long_name(dos, command):
    write_zip("tool.zip", {"Run Update.bat": b"echo", "a.exe": EXE,
                           **{f"Help text {n}.txt": b"" for n in range(6)}})
    result = command("image", "tool.zip", *WITH_DOS, "--set", "args=Run Update.bat /all")
    assert "  starts:  RUNUPD~1.BAT /all, under DOS" in result.lines
    assert "Run Update.bat is" in result.errors


def test_a_program_whose_name_holds_a_backslash(dos, command):
    """As some tools unpack a zip from Windows."""
    assert "  starts:  DOS_A~1.EXE, under DOS" in command("image", write("dos\\a.exe", EXE),
                                                          *WITH_DOS).lines


def test_the_variable_leaves_alone_what_the_loader_starts(dos, command, monkeypatch):
    monkeypatch.setenv("DOWNSHIFT_DOS", "dos.img")
    write("sector.exe", build_guest("host/count_boots.S", boot_sector=True).read_bytes())
    write("a.com", b"\xcd\x20")
    for name in ("sector.exe", "a.com"):
        assert f"starts:  {name}: " in command("image", name, "-o", "stick.img").output


def test_short_names_never_clash():
    generator = random.Random(16)
    for _ in range(200):
        names = {"".join(generator.choices(["a", "~1", ".", " ", "é", "nul", "+", "abcdef"],
                                           k=generator.randint(1, 4))) for _ in range(60)}
        short = shorten(names)
        assert len(set(short.values())) == len(names) and all(map(is_short, short.values()))
        assert all(short[name] == name.upper() for name in filter(is_short, names))


def link_named(name):
    member = zipfile.ZipInfo(name)
    member.external_attr = stat.S_IFLNK << 16
    return member


@pytest.mark.parametrize("members, cause", [
    ({"../a.exe": EXE}, "../a.exe lies outside"), ({"a\\..\\..\\b": EXE}, "lies outside"),
    ({"/a.exe": EXE}, "lies outside"), ({"c:a.exe": EXE}, "lies outside"),
    ({link_named("a.exe"): "b"}, "a.exe is a link"), ({}, "holds no files"),
    ({"a.exe": EXE, "A.EXE": EXE}, "cannot tell it from a.exe"),
    ({"a": EXE, "a/b": EXE}, "cannot tell it from a"),
    ({"abcdefgh/" * 8 + "a": EXE, "b": EXE}, "too deep")])
def test_bad_names_in_a_zip(dos, here, command, members, cause):
    write_zip("tool.zip", members)
    assert cause in command("image", "tool.zip", *WITH_DOS).errors
    assert set(read_tree(here)) == {"dos.img", "tool.zip"}


@pytest.mark.parametrize("words, cause", [
    ("a.exe", "a.exe: needs a DOS; name a DOS boot floppy with --dos or $DOWNSHIFT_DOS; 144m/"),
    ("a.bat", "freedos.org"), ("two.zip", "needs a DOS"), ("cut.zip", "damaged or cut short"),
    ("a.exe --dos a.bat", "a.bat: is no floppy or hard-disk image"),
    ("a.exe --dos data.img", "data.img: has no COMMAND.COM"),
    ("data.img --dos dos.img", "--dos takes an .EXE"),
    ("win.exe --dos dos.img", "is a program for Windows"),
    ("a.exe --dos dos.img --add dos.img", "is the DOS"),
    ("a.exe --dos dos.img -o dos.img", "is also an input"),
    ("two.zip --dos dos.img -o two.zip", "is also an input"),
    ("a.exe --dos dos.img --set payload=x", "the DOS is the payload"),
    ("a.exe --dos dos.img --set firmware=exit", "error: --dos: drive = disk:self needs"),
    ("a.exe --dos dos.img --set args=日", "DOS has no character 日"),
    ("a.exe --dos dos.img --set args=" + "x" * 126, "at most 125"),
    ("a.bat --dos dos.img --set args=a|b", "would act on the |"),
    ("two.zip --dos dos.img --set args=/p", "must begin with one of its programs")])
def test_bad_input(dos, here, command, words, cause):
    write_tree(here, {"a.exe": EXE, "a.bat": b"dir", "win.exe": b"MZ cannot be run in DOS mode"})
    write("cut.zip", Path(write_zip("two.zip", {"a.exe": EXE, "b.exe": EXE})).read_bytes()[:-30])
    stand_in_dos(here / "data.img", {"a.txt": "a"})
    before = read_tree(here)
    result = command("image", "-o", "stick.img", *words.split())
    assert result.code == 1 and cause in result.errors
    assert read_tree(here) == before


def test_a_dos_s_own_blaster_line_stands():
    own = "set BLASTER=A240 I7"
    assert blaster_lines([f"FILES=30\n{own}"], "") == []
    assert blaster_lines(["FILES=30"], f"REM SET BLASTER=A260\r\n@{own}\r\nMOUSE") == [own]
