"""scripts/install-packages, against stand-ins for the package tools that only take notes."""

import os
import shutil
import subprocess

import pytest

from harness import ROOT

REAL_TOOLS = "bash env dirname grep mktemp mkdir rm touch chown cut".split()
STAND_INS = {
    "dpkg-query": 'case " $MISSING " in *" $3 "*) exit 1 ;; esac; echo installed',
    "apt-get": 'echo "apt-get $*" >>"$NOTES"; echo chatter; [ -z "$FAILS" ]',
    "dpkg-deb": 'echo "dpkg-deb $*" >>"$NOTES"; [ "$1" != --field ] || echo "linux-1 (= 1)"',
    "tar": 'echo "tar $*" >>"$NOTES"',
    "sudo": 'echo -n "sudo " >>"$NOTES"; "$@"',
}


@pytest.fixture
def install(tmp_path):
    tools = tmp_path / "scripts"
    tools.mkdir()
    shutil.copy(ROOT / "scripts/install-packages", tools)
    for name in REAL_TOOLS:
        (tools / name).symlink_to(shutil.which(name))
    for name, code in STAND_INS.items():
        (tools / name).write_text(f"#!/bin/sh\n{code}\n")
        (tools / name).chmod(0o755)

    def run(job, missing, fails=""):
        """What it said, and then what the tools were told."""
        notes = tmp_path / "notes"
        notes.write_text("")
        result = subprocess.run(
            [tools / "install-packages", job], text=True, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env={"PATH": str(tools), "MISSING": missing, "NOTES": str(notes), "FAILS": fails})
        assert bool(result.returncode) == bool(fails)
        return result.stdout + notes.read_text()
    return run


def test_only_what_the_job_lacks_is_installed(install):
    assert install("run", "bochs") == ""
    lines = install("run", "bochs mtools ovmf").splitlines()
    assert lines[0] == "install-packages: installing mtools ovmf"
    assert lines[-1].endswith("--no-install-recommends --no-remove install mtools ovmf")
    assert lines[-1].startswith("sudo ") == (os.geteuid() != 0)


def test_what_would_change_the_boot_menu_is_only_unpacked_and_only_once(install):
    output = install("test", "ipxe memtest86+ grub-invaders")
    assert " install " not in output and output.count("dpkg-deb --extract") == 3
    assert install("test", "ipxe memtest86+ grub-invaders") == ""


def test_the_fonts_package_is_only_unpacked(install):
    output = install("build", "console-setup-linux")
    assert " install " not in output and "--extract console-setup-linux_" in output
    assert install("fonts", "console-setup-linux gcc") == ""


def test_the_package_tools_are_heard_only_when_they_fail(install):
    assert "chatter" not in install("run", "mtools")
    assert "chatter" in install("run", "mtools", fails="yes")


def test_another_distribution_gets_a_list(install, tmp_path):
    (tmp_path / "scripts/apt-get").unlink()
    assert {"gnu-efi", "mtools", "ovmf"} <= set(install("run", "").split())
