"""Debian's Linux, with BusyBox's shell on the serial port."""

import lzma
import re
import stat
from pathlib import Path

import pytest

from .command import BUILD
from .media import as_bytes, make_disk, overwrite, tool
from .packages import packaged

PACKAGES = BUILD / "packages"
PROMPT = "linux> "
# The emulator is slow, and these save it seconds.
ARGUMENTS = "console=ttyS0 quiet cryptomgr.notests mitigations=off nokaslr"
INIT = f"""#!/bin/busybox sh
/bin/busybox --install -s /bin
mkdir /proc /sys /mnt; mount -t proc p /proc; mount -t sysfs s /sys; mount -t devtmpfs d /dev
stty -echo
while printf '{PROMPT}' && read -r line; do eval "$line"; done
"""


def kernel():
    found = sorted(PACKAGES.rglob("vmlinuz-*"))
    if not found:
        pytest.skip("only Debian has the kernel's package")
    return found[-1]


def _module(name):
    path = next(path for spelling in (name, name.replace("_", "-"), name.replace("-", "_"))
                for path in PACKAGES.rglob(f"{spelling}.ko*"))
    return lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()


def _with_dependencies(name, modules):
    if name not in modules:
        module = _module(name)
        for needed in re.findall(r"[\w-]+", re.search(rb"\0depends=(.*?)\0", module)[1].decode()):
            _with_dependencies(needed, modules)
        modules[name] = module
    return modules


def _cpio(entries):
    archive = b""
    for name, (mode, data) in {**entries, "TRAILER!!!": (0, b"")}.items():
        fields = (len(archive), mode, 0, 0, 1, 0, len(data), 0, 0, 0, 0, len(name) + 1, 0)
        for part in (b"070701" + b"%08x" * 13 % fields + name.encode() + b"\0", data):
            archive += part + bytes(-len(part) % 4)
    return archive


def initrd(drivers):
    """The shell gets a command for each driver, such as load-ahci."""
    folder, program = (stat.S_IFDIR | 0o755, b""), stat.S_IFREG | 0o755
    entries = {"bin": folder, "dev": folder, "init": (program, INIT.encode()), "bin/busybox": (
        program, packaged("/bin/busybox", "/usr/bin/busybox").read_bytes())}
    for driver in drivers:
        modules = _with_dependencies(driver, {})
        entries |= {f"{name}.ko": (program, module) for name, module in modules.items()}
        entries[f"bin/load-{driver}"] = (program, "".join(
            ["#!/bin/sh\n", *(f"insmod /{name}.ko 2>/dev/null\n" for name in modules)]).encode())
    return _cpio(entries)


def _boot_files(drivers, arguments):
    return {"vmlinuz": kernel(), "initrd": initrd(drivers),
            "syslinux.cfg": f"default vmlinuz initrd=initrd {ARGUMENTS} {arguments}\n"}


def linux_disk(path, drivers, arguments=""):
    """It boots by SYSLINUX, from one FAT partition."""
    make_disk(path, _boot_files(drivers, arguments), cylinders=64)
    tool("syslinux", "--offset", 63 * 512, "--install", path)
    overwrite(path, 0, Path("/usr/lib/syslinux/mbr/mbr.bin").read_bytes())
    return path


def linux_cd(path, drivers, arguments=""):
    """It boots by ISOLINUX."""
    tree = path.with_suffix(".tree")
    tree.mkdir()
    files = {"isolinux.bin": Path("/usr/lib/ISOLINUX/isolinux.bin"),
             "ldlinux.c32": Path("/usr/lib/syslinux/modules/bios/ldlinux.c32")}
    for name, content in (files | _boot_files(drivers, arguments)).items():
        (tree / name).write_bytes(as_bytes(content))
    tool("xorriso", "-as", "mkisofs", "-quiet", "-R", "-o", path, "-b", "isolinux.bin",
         "-no-emul-boot", "-boot-load-size", 4, "-boot-info-table", tree)
    return path


def shell(session, line):
    """Runs a line at the prompt, and returns what it printed."""
    session.wait_for(PROMPT)
    session.type(f"echo '<<'; {line}; echo '>>'\n")
    return session.wait_for(re.compile(r"<<\n(.*?)>>\n", re.S))[1].strip()
