"""downshift cc: build a .COM payload from C and assembler sources."""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from . import both_modes, paths
from .errors import UserError
from .output import check_output, replacing
from .symbols import symbols_of
from .tools import find_tool

PACKAGES = {"gcc": "gcc", "as": "binutils", "ld": "binutils", "objcopy": "binutils"}
SUFFIXES = (".c", ".S", ".s")
WARNINGS = ["-Wall", "-Wextra", "-Werror=implicit-function-declaration"]
# Only a hosted main returns 0 from its closing brace.
LANGUAGE = ["-fhosted", "-fno-builtin"]
COM_ORIGIN = 0x100
SEGMENT_SIZE = 0x10000
SIZE_ADVICE = "take large buffers from pages_allocate()"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sources", nargs="+", type=Path, metavar="SOURCE",
                        help="C (.c) and GNU assembler (.S, .s) files")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.com",
                        help="the program; OUT.elf beside it gets the symbols")
    parser.add_argument("-I", dest="include", action="append", default=[], type=Path,
                        metavar="DIR", help="look for headers here too")
    parser.add_argument("-D", dest="define", action="append", default=[], metavar="NAME[=VALUE]",
                        help="define a macro")
    parser.add_argument("-O", dest="optimize", choices=["0", "1", "2", "g", "s"], default="s",
                        help="gcc's optimization level (default: s, for size)")


def run_tool(name: str, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run([find_tool(name, PACKAGES[name]), *arguments], check=False,
                          stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, errors="replace")


def require_success(result: subprocess.CompletedProcess[str], problem: str) -> None:
    sys.stderr.write(result.stderr)
    if result.returncode:
        raise UserError(problem)


def as_operand(path: Path) -> str:
    """gcc would take a name that starts with - for an option, and with @ for a file of options."""
    return f"./{path}" if str(path).startswith(("-", "@")) else str(path)


def check_files(sources: list[Path], output: Path) -> None:
    for source in sources:
        if source.suffix not in SUFFIXES:
            raise UserError(f"{source}: not a source file; its name must end in .c, .S or .s")
        if not source.is_file():
            cause = "not a regular file" if source.exists() else "no such file"
            raise UserError(f"{source}: {cause}")
    check_output(output, sources)
    if output.suffix in (*SUFFIXES, ".h", ".elf"):
        raise UserError(f"{output}: a program's name cannot end in {output.suffix}; use .com")
    check_output(symbols_of(output), sources)


def compile_source(source: Path, target: Path, flags: list[str]) -> None:
    problem = f"{source}: does not compile"
    if source.suffix != ".c":
        require_success(run_tool("gcc", *flags, "-c", as_operand(source), "-o", target), problem)
        return
    assembly = target.with_suffix(".s")
    require_success(run_tool("gcc", *flags, "-fstack-usage", "-S", as_operand(source),
                             "-o", assembly), problem)
    try:
        both_modes.rewrite(assembly, assembly)
    except both_modes.NotPortable as cause:
        raise UserError(f"{source}: {cause}") from cause
    require_success(run_tool("as", "--32", assembly, "-o", target), problem)


def check_frames(objects: list[Path], room: int, output: Path) -> None:
    """Real mode has no guard below the stack: such a frame would overwrite the program."""
    for usage in filter(Path.exists, (each.with_suffix(".su") for each in objects)):
        for name, size in re.findall(r":([^:]+)\t(\d+)\t", usage.read_text(errors="replace")):
            if int(size) > room:
                raise UserError(f"{output}: too big for a .COM program: the variables of {name}() "
                                f"take {size} bytes, and the stack has {room}; {SIZE_ADVICE}")


def check_size(link_map: Path, objects: list[Path], output: Path) -> None:
    """The linker's own words for this are a page of truncated relocations."""
    text = link_map.read_text(errors="replace") if link_map.exists() else ""
    found = dict(re.findall(r"(?m)^\s+(?=0x\w+\s+(pm_program_\w+) =)(0x\w+)", text))
    end, limit = (int(found.get(f"pm_program_{name}", "0"), 16) for name in ("end", "limit"))
    if end > limit:
        raise UserError(f"{output}: too big for a .COM program: code and data take "
                        f"{end - COM_ORIGIN} bytes, and {limit - COM_ORIGIN} fit beside the stack; "
                        f"{SIZE_ADVICE}")
    check_frames(objects, SEGMENT_SIZE - end, output)


def link(objects: list[Path], elf: Path, output: Path) -> None:
    kit = paths.built("lib/pmode")
    link_map = elf.with_suffix(".map")
    result = run_tool("ld", f"@{kit / 'ldflags'}", "-T", kit / "com.ld", "-Map", link_map,
                      *objects, kit / "libpmode.a", "-o", elf)
    check_size(link_map, objects, output)
    require_success(result, f"{output}: does not link")


def main(args: argparse.Namespace) -> int:
    check_files(args.sources, args.output)
    flags = [f"@{paths.built('lib/pmode/cflags')}", f"-O{args.optimize}", *LANGUAGE, *WARNINGS]
    for macro in args.define:
        flags.append(f"-D{macro}")
    for folder in (*args.include, paths.INCLUDE, paths.INCLUDE / "pmode/libc"):
        flags += ["-I", as_operand(folder)]

    # Nothing is written beside the user's files until all has gone well.
    with tempfile.TemporaryDirectory(prefix="downshift-cc-") as name:
        elf, com = Path(name, "program.elf"), Path(name, "program.com")
        objects = [Path(name, f"{number}-{source.stem}.o")
                   for number, source in enumerate(args.sources)]
        for source, target in zip(args.sources, objects):
            compile_source(source, target, flags)
        link(objects, elf, args.output)
        require_success(run_tool("objcopy", "-O", "binary", elf, com),
                        f"{args.output}: cannot be extracted from the ELF file")
        with replacing(args.output) as program, replacing(symbols_of(args.output)) as symbols:
            shutil.copyfile(com, program)
            shutil.copyfile(elf, symbols)
    return 0
