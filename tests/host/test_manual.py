"""The man page, docs/commands.md and the completion keep up with the command."""

import re
import subprocess

import pytest

from downshift_cli.main import COMMANDS
from harness import ROOT, downshift

COMPLETE = """source scripts/package/completion.bash
COMP_WORDS=(scripts/downshift "$@") COMP_CWORD=$#
_downshift scripts/downshift "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
echo "${COMPREPLY[@]}"
"""


def complete(*words):
    return subprocess.run(["bash", "-c", COMPLETE, "-", *words], cwd=ROOT, text=True, check=True,
                          capture_output=True).stdout.split()


@pytest.fixture(scope="module")
def man_page():
    result = subprocess.run(["groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rHY=0",
                             ROOT / "docs/downshift.1"], text=True, capture_output=True)
    assert not result.stderr
    return result.stdout


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_is_described(man_page, command):
    options = set(complete(command, "-")) - {"-h"}
    assert options == set(re.findall(r"(?m)(?:^  |, )(--?[a-zA-Z][a-z-]*)",
                                     downshift(command, "--help").output)) - {"-h"} != set()
    for text in (man_page, (ROOT / "docs/commands.md").read_text()):
        assert options - set(re.findall(r"--?[a-zA-Z][a-z-]*", text)) == set()


def test_commands_choices_and_settings_are_completed(man_page):
    assert complete("")[:len(COMMANDS)] == list(COMMANDS)
    assert complete("run", "--emulator", "b") == ["bochs"]
    assert complete("run", "--machine", "") == ["classic", "modern"]
    assert complete("run", "--set", "on_exit", "=", "p") == ["poweroff"]
    assert complete("run", "--", "-") == []
    keys = set(re.findall(r"(?m)^;(\w+) =", (ROOT / "disk/downshift.ini").read_text()))
    assert {word.rstrip("=") for word in complete("image", "--set", "")} == keys
    assert keys <= set(re.findall(r"\w+", man_page))
