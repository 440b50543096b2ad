"""The parts of downshift run that need no emulator."""

import io
import shutil
import string

import pytest

from downshift_cli.errors import UserError
from downshift_cli.machine import bios_data, ovmf, qemu_command
from downshift_cli.machine.console import Console
from downshift_cli.machine.keys import parse_keys
from downshift_cli.machine.transcript import Lookout, Transcript
from downshift_cli.stick.loan import Loan


@pytest.mark.parametrize("code, variables", [
    ("OVMF/OVMF_CODE.fd", "OVMF/OVMF_VARS.fd"),
    ("OVMF/OVMF_CODE_4M.fd", "OVMF/OVMF_VARS_4M.fd"),
    ("edk2/ovmf/OVMF_CODE.fd", "edk2/ovmf/OVMF_VARS.fd"),
    ("edk2/x64/OVMF_CODE.4m.fd", "edk2/x64/OVMF_VARS.4m.fd"),
], ids=["Debian", "Ubuntu", "Fedora", "Arch"])
def test_ovmf_is_found_where_each_distribution_puts_it(tmp_path, code, variables):
    (tmp_path / code).parent.mkdir(parents=True)
    (tmp_path / code).touch()
    with pytest.raises(UserError, match="install ovmf.*--ovmf-code"):
        ovmf.find_firmware("x64", share=tmp_path)
    (tmp_path / variables).touch()
    assert ovmf.find_firmware("x64", share=tmp_path) == ovmf.Firmware(
        tmp_path / code, tmp_path / variables, needs_smm=False)


@pytest.mark.parametrize("flags, usable", [
    ("fpu vmx lm", True), ("fpu svm lm", True), ("fpu hypervisor svm_lock", False)])
def test_kvm_needs_its_device_and_a_processor_that_virtualises(tmp_path, flags, usable):
    device, cpu_info = tmp_path / "kvm", tmp_path / "cpuinfo"
    cpu_info.write_text(f"processor\t: 0\nflags\t\t: {flags}\n")
    assert not qemu_command.has_kvm(device, cpu_info)
    device.touch()
    assert qemu_command.has_kvm(device, cpu_info) == usable
    assert not qemu_command.has_kvm(device, tmp_path / "absent")


def test_kvm_is_tried_first_if_the_user_named_nothing():
    assert qemu_command.accelerator([], True) == ["-accel", "kvm", "-accel", "tcg"]
    assert qemu_command.accelerator([], False) == ["-accel", "tcg"]
    for options in (["--accel", "tcg"], ["-enable-kvm"], ["-M", "q35,accel=tcg"]):
        assert qemu_command.accelerator(options, True) == []


def test_kvm_is_noticed_however_it_is_asked_for():
    for options in (["-accel", "kvm"], ["-enable-kvm"], ["-M", "q35,accel=kvm:tcg"]):
        assert qemu_command.asks_for_kvm(options)
    assert not qemu_command.asks_for_kvm(["-accel", "tcg", "-drive", "file=/home/kvm"])


def test_the_text_screen_is_where_the_assist_says():
    line = "downshift: a.com: a program\ndownshift: assist: text memory is at 0E12A000h\n"
    assert bios_data.text_address(line) == 0xe12a000
    assert bios_data.text_address(line[:-5]) == 0xb8000


@pytest.mark.parametrize("text, sent", [
    (r"dir c:\temp\n", "dir c:\\temp\r"), (r"c:\\new", "c:\\new"), ("a\r\nb\n", "a\rb\r"),
    (r"a\r\n", "a\r"), ("{{up} { x }", "{up} { x }"), ("{Ctrl+C}{UP}{f12}", "\x03\x1b[A\x1b[24~"),
    (string.punctuation, string.punctuation)])
def test_keys_are_read_as_typed(text, sent):
    assert "".join(key.serial for key in parse_keys(text)) == sent


@pytest.mark.parametrize("text", ["ü", "{x}", "{meta-a}", "{ctrl-}", "\0"])
def test_a_key_that_does_not_exist_is_refused(text):
    with pytest.raises(UserError, match="--keys: "):
        parse_keys(text)


@pytest.mark.parametrize("piece", [1, 7, 1000])
def test_the_console_reads_the_same_however_the_bytes_arrive(piece):
    data = ("\x1b[2J\x1b[01;01HBdsDxe: starting Boot0001\r\ndownshift: hello.com: a program\r\n"
            "\x1b[1mBüro\x1b[0m\r\nB\r\ndownshift: exit 42\r\n").encode()
    console, transcript = Console(io.BytesIO()), Transcript(["hello.com"])
    lookouts = {text: Lookout(transcript, text)
                for text in ("hello", "Büro\nB", "a program", "downshift: hello.com", "BdsDxe")}
    for start in range(0, len(data), piece):
        transcript.add_serial(console.feed(data[start:start + piece]))
        seen = [text for text, lookout in lookouts.items() if lookout.has_seen()]
    assert seen == ["Büro\nB", "a program", "downshift: hello.com"]
    assert console.exit_code == 42
    assert console.out.getvalue().decode() == (
        "downshift: hello.com: a program\nBüro\nB\ndownshift: exit 42\n")


def test_a_wait_is_for_a_new_prompt_not_the_one_on_the_screen():
    transcript = Transcript([])
    transcript.add_serial("A:\\>")
    transcript.set_screen(["A:\\>    "])
    lookout = Lookout(transcript, "A:\\>")
    for rows in (["A:\\>cls "], ["        "]):
        transcript.set_screen(rows)
        assert not lookout.has_seen()
    transcript.set_screen(["A:\\>    "])
    assert lookout.has_seen()


def test_a_file_that_was_edited_during_the_run_is_not_overwritten(tmp_path):
    original = tmp_path / "dos.img"
    original.write_text("before")
    loan = Loan(original, lambda copy: copy.write_text("the payload's"))
    original.write_text("the user's own")
    loan.give_back(tmp_path)
    assert original.read_text() == "the user's own"
    assert [path.read_text() for path in tmp_path.glob("dos-*.img")] == ["the payload's"]


def test_changes_that_cannot_go_back_are_kept_elsewhere(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    original = tmp_path / "unplugged/dos.img"
    original.parent.mkdir()
    original.write_text("before")
    loan = Loan(original, lambda copy: copy.write_text("the payload's"))
    shutil.rmtree(original.parent)
    with pytest.raises(UserError) as refusal:
        loan.give_back(tmp_path)
    [kept] = tmp_path.glob("dos-*.img")
    assert kept.read_text() == "the payload's" and str(kept) in str(refusal.value)
