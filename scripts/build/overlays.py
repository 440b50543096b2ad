"""Turns object files into BIOS overlays (see legacy/bios/frame/overlay.h).

Each global function gets a resident thunk under its own name, and its body is renamed.
"""

import argparse
import subprocess
from dataclasses import dataclass
from pathlib import Path

from overlay_rules import broken_rules

BODY_SUFFIX = ".body"


@dataclass
class Overlay:
    name: str
    path: Path
    functions: list[str]


def global_functions(source: Path) -> list[str]:
    listing = subprocess.run(["nm", "--extern-only", "--defined-only", source],
                             check=True, capture_output=True, text=True).stdout
    return [name for _, kind, name in map(str.split, listing.splitlines()) if kind == "T"]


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
    text = "OVERLAY overlay_window : NOCROSSREFS AT(resident_size + SIZEOF(.spare)) {\n"
    for each in overlays:
        text += f"  .{each.name} {{ {each.path}(.text .text.* .rodata .rodata.*) . = ALIGN(4); }}\n"
    text += "}\n"
    for each in overlays:
        text += (f"{each.name}_offset = LOADADDR(.{each.name}) - resident_size;\n"
                 f"{each.name}_size = SIZEOF(.{each.name});\n"
                 f'. = ASSERT({each.name}_size <= WINDOW_SIZE, "{each.name} is too large");\n')
    last = overlays[-1].name
    return text + f"overlays_end = LOADADDR(.{last}) + SIZEOF(.{last});\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="gets the objects, thunks.s and overlays.ld")
    parser.add_argument("objects", type=Path, nargs="+")
    args = parser.parse_args()

    overlays = [make_overlay(source, args.folder) for source in args.objects]
    thunked = {function for overlay in overlays for function in overlay.functions}
    faults = [f"{source}: {fault}" for source in args.objects
              for fault in broken_rules(source, thunked)]
    if faults:
        raise SystemExit("\n".join(faults))
    (args.folder / "thunks.s").write_text(".code16\n" + "".join(map(thunks, overlays)))
    (args.folder / "overlays.ld").write_text(link_script(overlays))


if __name__ == "__main__":
    main()
