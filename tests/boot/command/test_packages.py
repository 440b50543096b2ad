"""make install, dist and deb. One fresh clone, built and then deleted, serves every check."""

import filecmp
import os
import shutil
import subprocess
from types import SimpleNamespace

import pytest

from harness import BUILD, ROOT, TIMEOUT

# A make that runs these tests must not pass its variables on, and git must not find our checkout.
ENVIRONMENT = {name: value for name, value in os.environ.items()
               if not name.startswith(("MAKE", "MFLAGS", "GIT_", "PYTHON"))}
ENVIRONMENT |= {"SOURCE_DATE_EPOCH": "1700000000", "GIT_CONFIG_GLOBAL": os.devnull}
PREFIX = "opt/down shift"
LESSONS = "share/doc/downshift/legacy/lessons"


def do(*words, **options):
    result = subprocess.run(list(map(str, words)), env=ENVIRONMENT, stdin=subprocess.DEVNULL,
                            capture_output=True, text=True, errors="replace", **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def commit_sources(archive, folder):
    """From the source archive, so that it is tested too, and so is work not yet committed."""
    folder.mkdir()
    do("tar", "-xf", archive, "--strip-components=1", cwd=folder)
    for words in (["init"], ["add", "."], ["commit", "-m", "Sources"]):
        do("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", *words,
           cwd=folder)


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    top = tmp_path_factory.mktemp("packages")
    made = SimpleNamespace(ours=top / "ours", theirs=top / "theirs", prefix=top / "root" / PREFIX)
    for kind in ("tar", "deb"):
        do(ROOT / "scripts/package/archive", kind, made.ours)
    [sources] = set(made.ours.glob("*.tar.gz")) - set(made.ours.glob("*linux*"))
    commit_sources(sources, top / "origin")
    clone = top / "clone"
    do("git", "clone", (top / "origin").as_uri(), clone, umask=0o077)
    # As make test leaves it on a fresh machine; it is no dependency file.
    (clone / "build/packages/etc/grub.d").mkdir(parents=True)
    if (ROOT / "build/packages/console-setup-linux.done").exists():
        shutil.copytree(ROOT / "build/packages", clone / "build/packages", symlinks=True,
                        dirs_exist_ok=True)
    do("make", "-j2", "install", "dist", "deb", f"DESTDIR={top}/root", f"PREFIX=/{PREFIX}",
       cwd=clone, umask=0o077)
    assert do("git", "status", "--porcelain", cwd=clone) == ""
    shutil.move(clone / "build/dist", made.theirs)
    for folder in (clone, top / "origin"):
        shutil.rmtree(folder)
    return made


def builds_and_runs(prefix, folder, *payload):
    command = prefix / "bin/downshift"
    do(command, "cc", min((prefix / LESSONS).glob("*.c")), "-o", "lesson.com", cwd=folder)
    output = do(command, "run", *payload, "--timeout", TIMEOUT, "--", "-accel", "tcg", cwd=folder)
    assert "ok" in output.split() and "downshift: exit 0" in output
    notices = (prefix / "share/doc/downshift/NOTICES").read_text()
    assert "gnu-efi" in notices and "console-setup-linux" in notices


def test_an_installation_outlives_its_clone(made, tmp_path):
    builds_and_runs(made.prefix, tmp_path, "lesson.com")
    for name in ("man/man1/downshift.1", "bash-completion/completions/downshift"):
        assert (made.prefix / "share" / name).stat().st_mode & 0o777 == 0o644


def test_the_deb_works_and_names_packages_that_exist(made, tmp_path):
    [deb] = made.theirs.glob("*.deb")
    do("dpkg-deb", "--extract", deb, tmp_path)
    builds_and_runs(tmp_path / "usr", tmp_path)
    needs = do("dpkg-deb", "--field", deb, "Depends").split(",")
    do("dpkg-query", "--show", *(need.split()[0] for need in needs))


def test_two_builds_give_the_same_bytes(made):
    for name in ("BOOTX64.EFI", "BOOTIA32.EFI", "downshift-check", "lib/pmode/libpmode.a"):
        assert filecmp.cmp(BUILD / name, made.prefix / "lib/downshift/build" / name, False), name
    names = sorted(os.listdir(made.ours))
    assert len(names) == 4
    assert filecmp.cmpfiles(made.ours, made.theirs, names, shallow=False)[0] == names


def test_the_binary_archive_runs_where_it_is_unpacked_and_uninstall_leaves_no_file(made, tmp_path):
    [archive] = made.theirs.glob("*linux*")
    do("tar", "-xf", archive, "--strip-components=1", cwd=tmp_path)
    assert "the tour" in do(tmp_path / "bin/downshift", "image", "-o", made.ours.parent / "s.img")
    do("make", "uninstall", f"PREFIX={tmp_path}", cwd=ROOT)
    assert [path for path in tmp_path.rglob("*") if not path.is_dir()] == []
