"""The disks of virtual machines, through qemu-img.

Such a file can name other files of the host: a backing file, a parent, extents. A downloaded one
must not carry those onto a stick. qemu-img opens some of them even for `info`, so the header is
judged here first, and qemu-img is told the format and that there is no backing file.
"""

import json
import re
import struct
import subprocess
from pathlib import Path

from ..errors import UserError
from ..stick.fat import LARGEST_FILE, TOO_LARGE_ADVICE
from ..stick.mbr import SECTOR
from ..tools import find_tool, last_line

HEAD_SIZE = 1 << 16  # has room for a VMDK's own descriptor
# By qemu-img's name: the magic's offset, the magic. A fixed VHD has none there, and is raw.
MAGICS = {"qcow2": (0, b"QFI\xfb"), "vmdk": (0, b"KDMV"), "vpc": (0, b"conectix"),
          "vhdx": (0, b"vhdxfile"), "vdi": (64, b"\x7f\x10\xda\xbe")}
VMDK_DESCRIPTOR = b"# Disk DescriptorFile"

QCOW2_HEADER = struct.Struct(">4xIQ56xQ")  # version, backing_file_offset, incompatible_features
QCOW2_EXTERNAL_DATA = 1 << 2
VMDK_CAPACITY = struct.Struct("<12xQ")  # with none, the descriptor's extents are the disk
VMDK_NEEDS_OTHERS = re.compile(
    rb'parentFileNameHint|createType\s*=\s*"(?!monolithicSparse"|streamOptimized")')
VMDK_WHOLE = re.compile(rb"createType")  # an extent of a split disk has no descriptor
VHD_DISK_TYPE = struct.Struct(">60xI")
VDI_IMAGE_TYPE = struct.Struct("<76xI")
DIFFERENCING = 4  # in both


def format_of(head: bytes) -> str | None:
    if head.startswith(VMDK_DESCRIPTOR):
        return "vmdk"
    return next((name for name, (offset, magic) in MAGICS.items()
                 if head.startswith(magic, offset)), None)


def _needs_other_files(kind: str, head: bytes) -> bool:
    if kind == "qcow2":
        version, backing_file, features = QCOW2_HEADER.unpack_from(head)
        return bool(backing_file or version >= 3 and features & QCOW2_EXTERNAL_DATA)
    if kind == "vmdk":
        descriptor = head[SECTOR:].partition(b"\0")[0]
        return (head.startswith(VMDK_DESCRIPTOR) or not VMDK_CAPACITY.unpack_from(head)[0]
                or not VMDK_WHOLE.search(descriptor) or bool(VMDK_NEEDS_OTHERS.search(descriptor)))
    field = {"vpc": VHD_DISK_TYPE, "vdi": VDI_IMAGE_TYPE}.get(kind)
    return bool(field and field.unpack_from(head)[0] == DIFFERENCING)  # qemu-img refuses a VHDX's


def _qemu_img(source: Path, kind: str, subject: str, command: list[str], *after: Path) -> bytes:
    with source.open("rb") as file:
        options: dict[str, object] = {
            "driver": kind, "file": {"driver": "file", "filename": f"/dev/fd/{file.fileno()}"}}
        if kind in ("qcow2", "vmdk"):
            options["backing"] = None
        result = subprocess.run(
            [find_tool("qemu-img", "qemu-utils"), *command, f"json:{json.dumps(options)}", *after],
            stdin=subprocess.DEVNULL, capture_output=True, pass_fds=[file.fileno()])
    if result.returncode:
        cause = last_line(result.stderr).rpartition("}': ")[2].removeprefix("qemu-img: ")
        raise UserError(f"{subject}: qemu-img cannot read it: {cause}")
    return result.stdout


def convert(source: Path, kind: str, target: Path, subject: str) -> None:
    with source.open("rb") as file:
        head = file.read(HEAD_SIZE).ljust(HEAD_SIZE, b"\0")
    if _needs_other_files(kind, head):
        raise UserError(f"{subject}: it needs other files (a backing file, a parent or extents), "
                        "which are not followed; if you trust it, make one file of it with "
                        "qemu-img convert -O raw")
    info = json.loads(_qemu_img(source, kind, subject, ["info", "--output=json"]))
    if info["virtual-size"] > LARGEST_FILE:
        raise UserError(f"{subject}: its disk has 4 GiB or more, which a FAT stick cannot hold; "
                        f"{TOO_LARGE_ADVICE}")
    _qemu_img(source, kind, subject, ["convert", "-O", "raw"], target.absolute())
