"""Checks an overlay's object file against the rules in legacy/bios/frame/overlay.h."""

import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

WORD = 4
REGISTER_WORDS = 3  # -mregparm
STACK_WORDS = 3  # what overlay_call.S copies


@dataclass
class Entry:
    """One of DWARF's debugging information entries."""

    tag: str
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["Entry"] = field(default_factory=list)


def lines_of(*command: str | Path) -> list[str]:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()


def debug_entries(path: Path) -> dict[str, Entry]:
    """By the text that refers to each, as in <0x2d>."""
    entries = {}
    nesting: list[Entry] = []
    for line in lines_of("readelf", "--debug-dump=info", path):
        if start := re.match(r" <(\d+)><(\w+)>: .*\(DW_TAG_(\w+)\)", line):
            entry = entries[f"<0x{start[2]}>"] = Entry(start[3])
            nesting[int(start[1]):] = [entry]
            if len(nesting) > 1:
                nesting[-2].children.append(entry)
        elif attribute := re.match(r" +<\w+> +DW_AT_(\w+) *:.* (\S+)$", line):
            nesting[-1].attributes[attribute[1]] = attribute[2]
    return entries


def bad_signatures(path: Path, functions: set[str]) -> Iterator[str]:
    entries = debug_entries(path)

    def type_of(entry: Entry) -> Entry:
        while "type" in entry.attributes and "byte_size" not in entry.attributes:
            entry = entries[entry.attributes["type"]]
        return entry

    for entry in entries.values():
        name = entry.attributes.get("name")
        if entry.tag != "subprogram" or name not in functions or "declaration" in entry.attributes:
            continue
        if any(child.tag == "unspecified_parameters" for child in entry.children):
            yield f"{name} takes `...`"
        if type_of(entry).tag in ("structure_type", "union_type"):
            yield f"{name} returns a struct"
        sizes = [(int(type_of(child).attributes["byte_size"], 0) + WORD - 1) // WORD
                 for child in entry.children if child.tag == "formal_parameter"]
        free = REGISTER_WORDS
        while sizes and sizes[0] <= free:
            free -= sizes.pop(0)
        if sum(sizes) > STACK_WORDS:
            yield f"{name} takes more arguments than a thunk passes on"


def escaping_constants(path: Path, others: set[str]) -> Iterator[str]:
    """Sees an address that is taken for the very next call, or that a variable starts with."""
    function, instruction, has_address = "", "", False
    for line in lines_of("objdump", "-dr", "-Mi8086", "--no-show-raw-insn", path):
        if label := re.match(r"\w+ <(.*)>:", line):
            function, has_address = label[1], False
        elif not (target := re.search(r"R_386_\w+\s+(\S+)", line)):
            has_address &= not instruction.startswith(("call", "jmp", "ret"))
            instruction = line.partition("\t")[2]
        elif target[1].startswith(".rodata"):
            has_address |= instruction.startswith("lea") or "$" in instruction
        elif has_address and target[1] in others:
            yield f"{function} passes a constant to {target[1]}, which is in another overlay"

    section = ""
    for line in lines_of("objdump", "-r", path):
        if heading := re.match(r"RELOCATION RECORDS FOR \[(.*)\]", line):
            section = heading[1]
        elif section.startswith(".data") and re.search(r" \.(rodata|text)", line):
            yield f"the variable in {section} points into the overlay"


def broken_rules(path: Path, thunked: set[str]) -> list[str]:
    """`thunked` names the functions of all overlays."""
    symbols = [line.split() for line in lines_of("nm", "--extern-only", "--defined-only", path)]
    own = {name for _, kind, name in symbols if kind == "T"}
    return [*(f"{name} is a constant, so it must be static"
              for _, kind, name in symbols if kind == "R"),
            *bad_signatures(path, own), *escaping_constants(path, thunked - own)]
