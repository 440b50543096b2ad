"""build/downshift-check: how it merges settings and finds the files that they name."""

import re
import subprocess

import pytest

from harness import BUILD, ROOT
from harness.kernels import build_kernel


def check(*words):
    return subprocess.run([BUILD / "downshift-check", *words], capture_output=True, text=True)


def fields(result, kind):
    assert result.returncode == 0, result.stderr
    return [line.split("\t")[1:3] for line in result.stdout.splitlines()
            if line.startswith(kind + "\t")]


@pytest.mark.parametrize("value", [
    "plain", " padded ", "a ; b", "#1", '"quoted"', "it's", '"', "'a' \"b\" ; c", "“so”", "%s\\n"])
def test_any_value_survives_the_file(tmp_path, value):
    merged = tmp_path / "downshift.ini"
    check("settings", "--set", f"payload={value}", "--output", merged)
    assert fields(check("settings", "--config", merged), "entry") == [["", value]]


def test_set_beats_every_entry_and_default_beats_none(tmp_path):
    config, merged = tmp_path / "my.ini", tmp_path / "downshift.ini"
    config.write_text("; für mich\n[A]\npayload = a\n[B]\n", encoding="utf-16")
    assert fields(check("settings", "--config", config, "--default", "payload=d"), "entry") == [
        ["A", "a"], ["B", "d"]]
    assert fields(check("settings", "--config", config, "--set", "payload=s", "--output", merged),
                  "entry") == [["A", "s"], ["B", "s"]]
    assert "; für mich" in merged.read_text(encoding="utf-8")


@pytest.mark.parametrize("pair, message", [
    ("args=a\npayload=b", "--set: control character 0Ah; remove it"),
    ("verbose", '--set: "verbose" has no =; write KEY=VALUE'),
    ("[a]=b", '--set: unknown key "[a]"'),
    ("kind=flopy", '--set: kind cannot be "flopy"; did you mean "floppy"?')])
def test_a_bad_pair_gets_one_line(pair, message):
    result = check("settings", "--set", pair)
    assert result.returncode == 1
    assert result.stderr.startswith(message) and result.stderr.count("\n") == 1


def test_each_named_file_is_listed_once_with_its_place_on_the_stick(tmp_path):
    kernel = build_kernel(tmp_path / "built.elf")
    (tmp_path / "Mods").mkdir()
    (tmp_path / "Mods/a b.bin").write_text("module")
    result = check("stick", "--set", "payload=/boot/kernel", "--file", "\\BOOT\\KERNEL", kernel,
                   "--set", "module=mods\\A B.bin one", "--set", "module=mods/a b.bin two",
                   "--search", tmp_path)
    assert fields(result, "file") == [["boot/kernel", str(kernel)],
                                      ["EFI/BOOT/mods/A B.bin", f"{tmp_path}/Mods/a b.bin"]]


def test_the_sample_is_valid_with_and_without_its_comment_signs(tmp_path):
    sample, opened = ROOT / "disk/downshift.ini", tmp_path / "opened.ini"
    opened.write_text(re.sub(r"(?m)^;(?=\S)", "", sample.read_text()))
    assert fields(check("settings", "--config", sample), "entry") == [["", "the tour"]]
    assert len(fields(check("settings", "--config", opened), "entry")) == 3
