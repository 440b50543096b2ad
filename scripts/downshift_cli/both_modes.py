"""Rewrite gcc's 32-bit assembly so that every C function runs in 16-bit and in 32-bit code.

The same instructions serve both modes; only their encoding differs. So each function NAME is
assembled twice, as NAME.16 and NAME.32, while data stays single. A direct call goes to the copy of
the caller's own width, and the linker drops the copies that nothing calls. NAME itself, which is
what a function pointer holds, becomes a fork that finds out the width at run time.

Usage: both_modes.py INPUT.s OUTPUT.s
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

DIRECTIVES = {16: ".code16gcc", 32: ".code32"}

# 16-bit code reads the first five bytes as `cmp $0, %ax` and `jmp 1f`. To 32-bit code they are one
# `cmp` with a four-byte operand, so it runs on into the next jump.
FORK = """\
\t.pushsection .text.{name}.fork,"ax",@progbits
{name}:
\t.code16
\t.byte 0x3d, 0, 0
\tjmp 1f
\t.code32
\t{jump32}
\t.code16
1:\t{jump16}
\t.code32
\t.size {name}, .-{name}
\t.popsection"""

NAME = r"[^\W\d][\w.]*|\.[\w.]+"
SYMBOL = re.compile(rf"(?<![%\w.])(?:{NAME})")
LABEL = re.compile(rf"(?:^|[;\s])({NAME}):")
CALL = re.compile(rf"\t(call|jmp)\t({NAME})")
CONSTANT_ADDRESS = re.compile(r"\t[a-z]\w*\t(?:[^\"#;]*, )?\*?(?:%\ws:)?(-?\d+)(?:, [^;]*)?")
LARGEST_OFFSET = 0xffff
TEXT = re.compile(r"\s*(#|\.(string|ascii|asciz|file|ident|section)\b)")
SECTION = re.compile(r"\s*(?:\.section\s+([^,\s]+)|(\.text|\.data|\.bss)\b)")


class NotPortable(Exception):
    """The code holds an address that cannot be right in both modes."""


@dataclass
class Function:
    name: str
    section: str
    body: list[str] = field(default_factory=list)

    def jump(self, bits: int) -> str:
        """ONLY_16_BIT and ONLY_32_BIT name a section. Without the jump, the copy can be dropped."""
        excluded = self.section.startswith(".only") and self.section != f".only{bits}"
        return "ud2" if excluded else f"jmp {self.name}.{bits}"


@dataclass
class Listing:
    """An assembly file, taken apart."""

    parts: list[str | Function] = field(default_factory=list)
    debug_info: list[str] = field(default_factory=list)

    @property
    def functions(self) -> list[Function]:
        return [part for part in self.parts if isinstance(part, Function)]

    @property
    def shared(self) -> list[str]:
        return [part for part in self.parts if isinstance(part, str)]

    def declared(self, directive: str) -> set[str]:
        pattern = re.compile(rf"\s*\.(?:{directive})\s+({NAME})")
        return {found[1] for line in self.shared if (found := pattern.match(line))}


def parse(assembly: str) -> Listing:
    listing = Listing()
    function = None
    announced = section = ""
    for line in assembly.split("\n"):
        if function and line.startswith(f"\t.size\t{function.name},"):
            function = None
        elif function:
            function.body.append(line)
        elif announced and line == f"{announced}:":
            function = Function(announced, section)
            listing.parts.append(function)
        else:
            if found := re.fullmatch(rf"\t\.type\t({NAME}), @function", line):
                announced = found[1]
            if found := SECTION.match(line):
                section = found[1] or found[2]
            if section.startswith(".debug_"):
                listing.debug_info.append(line)
            else:
                listing.parts.append(line)
    return listing


def statements(lines: list[str]) -> list[str]:
    return [line for line in lines if not TEXT.match(line)]


def labels_in(lines: list[str]) -> set[str]:
    return {label for line in statements(lines) for label in LABEL.findall(line)}


def with_wide_address(line: str) -> str:
    """In 16-bit code the assembler would cut a constant address down to 16 bits."""
    found = CONSTANT_ADDRESS.fullmatch(line)
    return f"\taddr32{line}" if found and not 0 <= int(found[1]) <= LARGEST_OFFSET else line


class Rewriter:
    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        code = [line for function in listing.functions for line in function.body]
        code_labels = labels_in(code)
        in_data = {name for line in statements(listing.shared) for name in SYMBOL.findall(line)}
        if any(name.startswith(".L") for name in in_data & code_labels):
            raise NotPortable("static data holds the address of a label (&&label), "
                              "which differs between 16-bit and 32-bit code")
        if any("@ntpoff" in line or "@indntpoff" in line for line in statements(code)):
            raise NotPortable("a payload has no threads, and so no thread-local variables")
        self.doubled_labels = code_labels | labels_in(listing.debug_info)

        called = {found[2] for line in code if (found := CALL.fullmatch(line))}
        defined = {function.name for function in listing.functions}
        # Another file may replace a weak function, and an alias has no copies of its own.
        indirect = listing.declared("weak|weakref|set") | labels_in(listing.shared) | code_labels
        self.direct = (called | defined) - indirect
        self.external = self.direct - defined
        self.exported = self.direct & listing.declared("globl")

    def copy(self, lines: list[str], bits: int) -> Iterator[str]:
        def relabel(symbol: re.Match[str]) -> str:
            return symbol[0] + (".32" if symbol[0] in self.doubled_labels else "")

        for line in lines:
            if (call := CALL.fullmatch(line)) and call[2] in self.direct:
                yield f"{line}.{bits}"
            elif bits == 16:
                # The assembler would pad with 32-bit NOPs, which are something else here.
                if not line.startswith("\t.p2align "):
                    yield with_wide_address(line)
            elif not line.startswith("\t.file "):  # a source file may be numbered only once
                yield line if TEXT.match(line) else SYMBOL.sub(relabel, line)

    def define(self, name: str, bits: int, binding: str, body: list[str]) -> Iterator[str]:
        symbol = f"{name}.{bits}"
        yield f'\t.pushsection .text.{symbol},"ax",@progbits'
        yield f"\t{DIRECTIVES[bits]}\n\t.{binding} {symbol}\n\t.type {symbol}, @function\n{symbol}:"
        yield from body
        yield f"\t.size {symbol}, .-{symbol}\n\t.code32\n\t.popsection"

    def lines(self) -> Iterator[str]:
        for part in self.listing.parts:
            if isinstance(part, str):
                yield part
                continue
            binding = "globl" if part.name in self.exported else "local"
            for bits in DIRECTIVES:
                yield from self.define(part.name, bits, binding, list(self.copy(part.body, bits)))
            yield FORK.format(name=part.name, jump16=part.jump(16), jump32=part.jump(32))
        for bits in DIRECTIVES:
            yield from self.copy(self.listing.debug_info, bits)
            # These stand in for the copies if the function turns out to be written in assembler.
            for name in sorted(self.external):
                yield from self.define(name, bits, "weak", [f"\tjmp {name}"])


def rewrite(source: Path, target: Path) -> None:
    listing = parse(source.read_text("utf-8", "surrogateescape"))
    target.write_text("\n".join(Rewriter(listing).lines()) + "\n", "utf-8", "surrogateescape")


if __name__ == "__main__":
    rewrite(Path(sys.argv[1]), Path(sys.argv[2]))
