"""Secure Boot, with the keys that OVMF ships for tests."""

import re
import subprocess

import pytest

from harness import BUILD, build_guest, downshift, make_stick, packaged, run
from harness.staging import FOLDER, mtools

SNAKEOIL = "/usr/share/ovmf/PkKek-1-snakeoil"
CERTIFICATE = f"{SNAKEOIL}.pem"
SECURE_BOOT = ("--uefi", "secure-boot")


@pytest.fixture(scope="module")
def key(tmp_path_factory):
    """Without the passphrase that the package's README gives."""
    path = tmp_path_factory.mktemp("key") / "snakeoil.key"
    subprocess.run(["openssl", "pkey", "-in", f"{SNAKEOIL}.key", "-passin", "pass:snakeoil",
                    "-out", path], check=True)
    return path


@pytest.mark.parametrize("loader", ["BOOTX64.EFI", "BOOTIA32.EFI"])
def test_sbsign_has_no_warning(tmp_path, key, loader):
    signed = tmp_path / loader
    for words in (["sbsign", "--key", key, "--output", signed, BUILD / loader],
                  ["sbverify", signed]):
        result = subprocess.run([*words, "--cert", CERTIFICATE], capture_output=True, text=True,
                                check=True)
        assert "warning" not in (result.stdout + result.stderr).lower()


def test_a_signed_stick_runs(tmp_path):
    stick = tmp_path / "stick.img"
    downshift("image", build_guest("print_tail.S"), "--set", "args=signed", "-o", stick,
              "--sign-key", f"{SNAKEOIL}.key", "--sign-cert", CERTIFICATE, stdin=b"snakeoil\n")
    assert downshift("inspect", stick).output.count("bytes, signed") == 2
    assert run(stick, *SECURE_BOOT, "--expect", "[ signed]").code == 0


@pytest.mark.parametrize("loader", ["BOOTX64.EFI", "BOOTIA32.EFI"])
def test_the_header_promises_nx_and_the_sections_keep_it(loader):
    listing = subprocess.check_output(["objdump", "-p", "-h", BUILD / loader], text=True)
    assert re.search(r"DllCharacteristics\s+00000100", listing)
    assert re.search(r"SectionAlignment\s+00001000", listing)
    assert re.findall(r"(\w+), CODE", listing) == ["READONLY"]


def test_shim_starts_the_loader_by_an_enrolled_key(tmp_path, key):
    stick = make_stick(tmp_path / "stick.img", build_guest("print_tail.S"), "--set", "args=shim",
                       "--sign-key", key, "--sign-cert", CERTIFICATE)
    subprocess.run(["sbsign", "--key", key, "--cert", CERTIFICATE, "--output", tmp_path / "shim",
                    packaged("/usr/lib/shim/shimx64.efi")], check=True)
    mtools("mren", stick, FOLDER + "BOOTX64.EFI", FOLDER + "grubx64.efi")
    mtools("mcopy", stick, tmp_path / "shim", FOLDER + "BOOTX64.EFI")
    assert run(stick, *SECURE_BOOT, "--expect", "[ shim]", "--expect", "exit 0").code == 0


def test_an_unsigned_one_is_refused():
    result = run(build_guest("print_tail.S"), *SECURE_BOOT)
    assert result.code == 125
    assert "the firmware did not start the loader: Access Denied" in result.errors
    assert "downshift: " not in result.output


@pytest.mark.parametrize("key_file, cause", [(CERTIFICATE, "cannot sign with it"),
                                             (f"{SNAKEOIL}.key", "wrong or no passphrase")])
def test_a_key_that_does_not_fit_gets_one_line_and_no_stick(tmp_path, key_file, cause):
    result = downshift("image", "-o", tmp_path / "stick.img",
                       "--sign-key", key_file, "--sign-cert", CERTIFICATE)
    assert result.code == 1
    assert cause in result.errors and result.errors.count("\n") == 1
    assert not list(tmp_path.iterdir())
