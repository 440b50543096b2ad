"""Turns object files into BIOS overlays (see legacy/bios/frame/overlay.h).

Each global function gets a resident thunk under its own name, and its body is renamed.
"""

import argparse
import subprocess
from dataclasses import dataclass
from pathlib import Path

BODY_SUFFIX = ".body"


@dataclass
class Overlay:
    name: str
    path: Path
    functions: list[str]


def global_functions(source: Path) -> list[str]:
    listing = subprocess.run(["nm", "--extern-only", "--defined-only", source],
                             check=True, capture_output=True, text=True).stdout
    functions = []
    for line in listing.splitlines():
        _, kind, name = line.split()
        if kind == "R":
            raise SystemExit(f"{source}: {name} is a constant in an overlay, so it must be static")
        if kind == "T":
            functions.append(name)
    return functions


def make_overlay(source: Path, folder: Path) -> Overlay:
    name = f"{source.parent.parent.name}_{source.name.split('.')[0]}"
    overlay = Overlay(name, folder / f"{name}.o", global_functions(source))
    renames = [f"--redefine-sym={each}={each}{BODY_SUFFIX}" for each in overlay.functions]
    subprocess.run(["objcopy", *renames, str(source), str(overlay.path)], check=True)
    return overlay


def thunks(overlay: Overlay) -> str:
    text = (f'.section .rodata.overlay_{overlay.name}, "a"\n'
            f"overlay_{overlay.name}: .word {overlay.name}_offset, {overlay.name}_size\n")
    for function in overlay.functions:
        text += (f'.section .text.{function}, "ax"\n'
                 f".global {function}\n"
                 f"{function}: call overlay_call\n"
                 f".word {function}{BODY_SUFFIX}, overlay_{overlay.name}\n")
    return text


def link_script(overlays: list[Overlay]) -> str:
    text = "OVERLAY overlay_window : NOCROSSREFS AT(resident_size) {\n"
    for each in overlays:
        text += f"  .{each.name} {{ {each.path}(.text .text.* .rodata .rodata.*) . = ALIGN(4); }}\n"
    text += "}\n"
    for each in overlays:
        text += (f"{each.name}_offset = LOADADDR(.{each.name}) - resident_size;\n"
                 f"{each.name}_size = SIZEOF(.{each.name});\n"
                 f'. = ASSERT({each.name}_size <= WINDOW_SIZE, "{each.name} is too large");\n')
    return text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="gets the objects, thunks.s and overlays.ld")
    parser.add_argument("objects", type=Path, nargs="+")
    args = parser.parse_args()

    overlays = [make_overlay(source, args.folder) for source in args.objects]
    (args.folder / "thunks.s").write_text(".code16\n" + "".join(map(thunks, overlays)))
    (args.folder / "overlays.ld").write_text(link_script(overlays))


if __name__ == "__main__":
    main()
