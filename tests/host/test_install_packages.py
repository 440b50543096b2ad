"""scripts/install-packages, against stand-ins for the package tools that only take notes."""

import os
import shutil
import subprocess

import pytest

from harness import ROOT

REAL_TOOLS = "bash env dirname grep mktemp mkdir rm touch".split()
STAND_INS = {
    "dpkg-query": 'case " $MISSING " in *" $3 "*) exit 1 ;; esac; echo installed',
    "apt-get": 'echo "apt-get $*"',
    "dpkg-deb": 'echo "dpkg-deb $*"',
    "sudo": 'echo -n "sudo "; "$@"',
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
    return lambda job, missing: subprocess.run(
        [tools / "install-packages", job], env={"PATH": str(tools), "MISSING": missing},
        check=True, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout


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


def test_another_distribution_gets_a_list(install, tmp_path):
    (tmp_path / "scripts/apt-get").unlink()
    assert {"gnu-efi", "mtools", "ovmf"} <= set(install("run", "").split())
