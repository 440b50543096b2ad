"""Writes the menu of the lessons' stick, and the files that the machine check fills in."""

import argparse
from pathlib import Path

# legacy/check/results.c writes only to a drive that starts so.
MARK = b"Downshift machine check\r\n"
SIZE = 4096

TOP = """\
; Each entry ends by waiting for a key and rebooting, back to this menu.
timeout = 30

[The tour]
payload =
"""
CHECKS = {"check.txt": ("Machine check", "auto"),
          "check-bare.txt": ("Machine check without the assist", "no")}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("lessons", type=Path, nargs="+")
    arguments = parser.parse_args()
    entries = [TOP]
    for name, (title, assist) in CHECKS.items():
        (arguments.folder / name).write_bytes((MARK + b"It has not run yet.").ljust(SIZE))
        entries.append(f"[{title} (saves {name})]\npayload = check.com\n"
                       f"drive = {name} writable\nassist = {assist}\nverbose = yes\n")
    entries += [f"[Lesson: {lesson.stem.replace('_', ' ')}]\npayload = {lesson}\n"
                for lesson in arguments.lessons]
    (arguments.folder / "downshift.ini").write_text("\n".join(entries))


if __name__ == "__main__":
    main()
