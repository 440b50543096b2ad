"""downshift image and downshift inspect."""

import gzip
import json
import os
import random
import re
import signal
import stat
import subprocess
import time
from pathlib import Path

import pytest

from downshift_cli.stick.layout import MIB, choose_format
from harness import BUILD, ROOT, downshift, make_stick
from harness.command import DOWNSHIFT
from harness.files import BOOT_SECTOR, on_stick, output_of, write
from harness.media import make_floppy

PROGRAM = b"\xcd\x20"


@pytest.mark.parametrize("payload_mib, fat", [(1, 16), (40, 16), (510, 32)])
def test_a_stick_is_sized_to_its_content_and_other_tools_accept_it(here, payload_mib, fat):
    stick = make_stick(here / "stick.img", write(here / "a.hdd", BOOT_SECTOR, payload_mib * MIB))
    size = stick.stat().st_size
    assert payload_mib * MIB < size <= payload_mib * MIB * 1.02 + 4 * MIB
    table = json.loads(output_of("sfdisk", "--json", stick))["partitiontable"]
    [partition] = table["partitions"]
    assert table["label"] == "dos"
    assert (partition["start"] * 512, partition["size"] * 512) == (MIB, size - MIB)
    output_of("dd", f"if={stick}", "of=volume", "bs=1M", "skip=1", "conv=sparse")
    assert f"{fat} bit entries" in output_of("fsck.fat", "-nv", "volume").decode()
    stick.unlink()


def test_a_short_writable_floppy_has_room_to_be_filled_out(here):
    floppy = make_floppy(here / "cut.img", {}, kib=2880)
    os.truncate(floppy, 64 * 1024)
    stick = make_stick(here / "stick.img", floppy, "--set", "writable=yes")
    assert stick.stat().st_size > (2880 + 1024 + 1024) * 1024


def test_every_size_has_a_count_of_clusters_that_suits_its_fat():
    generator = random.Random(9)
    for _ in range(2000):
        sizes = [int(2 ** generator.uniform(0, 32)) for _ in range(generator.randint(1, 4))]
        chosen, size = choose_format(sizes)
        clusters = size // chosen.cluster
        assert size > sum(sizes)
        assert clusters > 70000 if chosen.partition_type == 0x0c else 4500 < clusters < 65525


def test_the_same_input_gives_the_same_bytes(here):
    first = make_stick(here / "first.img", write(here / "one/a.com", PROGRAM))
    os.utime(write(here / "two/a.com", PROGRAM), (0, 0))
    write(here / ".mtoolsrc", b"MTOOLS_NO_VFAT=1\n")
    other = {**os.environ, "TZ": "Asia/Tokyo", "LC_ALL": "C", "HOME": str(here),
             "SOURCE_DATE_EPOCH": "1700000000"}
    downshift("image", "two/a.com", "-o", "second.img", env=other, umask=0o077)
    assert first.read_bytes() == Path("second.img").read_bytes()
    assert on_stick(first, "EFI/BOOT/BOOTIA32.EFI") == (BUILD / "BOOTIA32.EFI").read_bytes()
    assert on_stick(first, "EFI/BOOT/downshift-notices.txt") == (ROOT / "NOTICES").read_bytes()


@pytest.mark.parametrize("name, placed", [
    ("my, prog; %s #1 [a] $(x).com",) * 2, ("Grüße 日本.com",) * 2, ("-x@@1.com",) * 2,
    ("what?:🙂.com", "what___.com")])
def test_any_name_works(here, name, placed):
    stick = make_stick(here / "@@2 out, 1.img", write(here / "in, here" / name, PROGRAM))
    assert f"  starts:  {placed}: .COM program, 2 bytes" in downshift("inspect", stick).lines


def test_a_menu_brings_its_files_and_inspect_lists_them(here):
    write(here / "menu/Disks/boot.img", BOOT_SECTOR)
    write(here / "menu/my.ini", b"[Boot]\npayload = disks\\BOOT.img\n[Run]\npayload = a.com\n")
    entries = downshift("image", "--config", "menu/my.ini", "-o", "stick.img",
                        "--add", write(here / "other/a.com", PROGRAM)).lines[1:]
    assert [line.split()[1:3] for line in entries] == [["[Boot]", "disks\\BOOT.img:"],
                                                       ["[Run]", "a.com:"]]
    lines = downshift("inspect", "stick.img").lines
    assert lines[0] == "stick.img: Downshift stick, 4194304 bytes, FAT16"
    assert "  holds:   EFI/BOOT/disks/BOOT.img, 512 bytes" in lines
    assert sum(line.endswith("not signed") for line in lines) == 2
    assert lines[1:3] == entries


def test_inspect_says_how_a_payload_would_boot(here):
    output = downshift("inspect", write(here / "a.img", BOOT_SECTOR, 1440 * 1024)).output
    assert re.search(r"kind: +floppy", output) and "CHS 80/2/18" in output and "0000:7C00" in output


BAD_INPUT = {
    "image empty.com": "empty.com: the file is empty; build",
    "run huge.com": "huge.com: 70000 bytes, but a .COM program has at most 65024",
    "image plain.bin": "plain.bin: no boot signature",
    "inspect dos.img.gz": "dos.img.gz: ",
    "run disk.qcow2": "disk.qcow2: qemu-img cannot read it",
    "image absent.img": "absent.img: no such file",
    "image .": ".: is a folder, which needs a DOS",
    "image pipe": "pipe: is a device or a pipe",
    "image --config bad.ini": 'bad.ini:1: unknown key "paylaod"',
    "image --set payload=gone.img": "gone.img: the settings name it, but there is no such file",
    "image good.com --add other/GOOD.COM": "the stick already has another EFI/BOOT/good.com",
    "image --add other/downshift.ini": "pass it with --config",
    "image good.com -o good.com": "good.com: is also an input",
    "image good.com -o link.img": "link.img: is also an input",
    "image good.com -o no/such.img": "no/such.img: its folder does not exist",
    "run good.com --screenshot good.com": "good.com: is also an input",
    "run --keys {entre}": "no key {entre}; did you mean {enter}?",
    "run --emulator bochs --gdb": "--gdb works only with QEMU",
    "run --ovmf-code absent.fd": "absent.fd: no such file",
}


@pytest.mark.parametrize("command", BAD_INPUT)
def test_bad_input_gets_one_line_and_changes_nothing(here, command):
    files = {"empty.com": b"", "huge.com": bytes(70000), "plain.bin": bytes(512),
             "dos.img.gz": gzip.compress(BOOT_SECTOR)[:-9], "disk.qcow2": b"QFI\xfb" + bytes(600),
             "bad.ini": b"paylaod = x", "good.com": PROGRAM, "other/GOOD.COM": PROGRAM,
             "other/downshift.ini": b"", "out.img": b"an earlier stick"}
    for name, content in files.items():
        write(here / name, content)
    os.mkfifo("pipe")
    os.symlink("good.com", "link.img")
    before = set(here.rglob("*"))
    words = command.split() + (["-o", "out.img"] if re.match("image(?!.* -o)", command) else [])

    result = downshift(*words, env={**os.environ, "TMPDIR": str(here)})

    assert result.code == (125 if words[0] == "run" else 1)
    assert re.fullmatch(rf"downshift: error: .*{re.escape(BAD_INPUT[command])}.*\n", result.errors)
    assert set(here.rglob("*")) == before
    assert {name: Path(name).read_bytes() for name in files} == files


def test_a_block_device_is_no_output(here):
    try:
        # Major 240 is for local experiments: no driver answers to it.
        os.mknod("device", stat.S_IFBLK | 0o600, os.makedev(240, 0))
    except PermissionError:
        pytest.skip("making a device file needs root")
    assert "device: is a block device" in downshift("image", "-o", "device").errors
    assert Path("device").is_block_device()


def test_ctrl_c_leaves_the_earlier_output_and_nothing_else(here):
    slow = write(here / "bin/mcopy", b"#!/bin/sh\n: >'%s/copying'\nexec sleep 60\n" % bytes(here))
    slow.chmod(0o755)
    write(here / "out/stick.img", b"an earlier stick")
    command = subprocess.Popen(
        [*DOWNSHIFT, "image", "-o", "out/stick.img"], stderr=subprocess.PIPE,
        env={**os.environ, "TMPDIR": str(here / "out"), "PATH": f"{here}/bin:{os.environ['PATH']}"})
    while not Path("copying").exists():
        assert command.poll() is None
        time.sleep(0.01)
    command.send_signal(signal.SIGINT)
    assert (command.communicate()[1], command.returncode) == (b"", -signal.SIGINT)
    assert os.listdir("out") == ["stick.img"]
    assert Path("out/stick.img").read_bytes() == b"an earlier stick"


def test_closed_standard_streams_do_no_harm(here):
    subprocess.run(["sh", "-c", '"$@" <&- >&-', "-", *DOWNSHIFT, "image", "-o", "a.img"],
                   check=True)
    assert Path("a.img").read_bytes() == make_stick(here / "b.img").read_bytes()
