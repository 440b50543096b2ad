"""The man page, docs/commands.md and the completion keep up with the command, and the
manual's links lead somewhere."""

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
README = ROOT / "README.md"
PAGES = [README, *sorted(ROOT.glob("docs/*.md"))]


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


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text())


def links(page):
    """The file and the anchor of each relative link or picture."""
    for target in re.findall(r"\]\(([^)]*)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        if "://" not in target:
            path, _, anchor = target.partition("#")
            yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    """As GitHub makes them from the headings."""
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"(?m)^#+ (.*)", prose(page))}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_resolves(page):
    assert [f"{file}#{anchor}" for file, anchor in links(page)
            if not file.exists() or anchor and anchor not in anchors(file)] == []


def test_every_page_is_reached_from_the_readme():
    reached = [README]
    for page in reached:
        reached += {file for file, _ in links(page) if file in PAGES} - set(reached)
    assert set(reached) == set(PAGES)
