"""`downshift cc`: what it writes, and what it refuses."""

import re
import subprocess

import pytest
from harness import ROOT, downshift, run

EMPTY = "int main(void) { return 0; }\n"


def cc(folder, source, *words, name="prog.c"):
    (folder / name).write_text(source)
    return downshift("cc", *(words or (name, "-o", "prog.com")), cwd=folder)


def test_the_first_payload_of_the_manual_does_what_it_says(tmp_path):
    page = (ROOT / "docs/first-payload.md").read_text()
    result = cc(tmp_path, re.search(r"(?s)```c\n(.*?)```", page)[1])
    assert (result.code, result.errors) == (0, "")
    result = run(tmp_path / "prog.com")
    shown = re.search(r"(?s)```text\n(.*?)```", page)[1].splitlines()
    assert result.lines[-len(shown):] == shown


def test_the_elf_has_lines_for_both_copies(tmp_path):
    source = "#include <pmode/pmode.h>\nint work(void)\n{\n    return ANSWER;\n}\n"
    source += "int main(void) { return pmode_run(work); }\n"
    assert cc(tmp_path, source, "prog.c", "-DANSWER=3", "-o", "prog.com").code == 0
    answer = subprocess.run(["gdb", "-batch", "-nx", "-ex", "break work", "-ex", "info breakpoints",
                             "-ex", "print/x &_start", tmp_path / "prog.elf"],
                            capture_output=True, text=True, check=True).stdout
    assert len(re.findall(r"in work at prog\.c:\d", answer)) == 2
    assert "= 0x100" in answer


def test_main_may_end_without_a_return(tmp_path):
    cc(tmp_path, EMPTY)
    result = cc(tmp_path, "int main(void) {}", "prog.c", "-o", "implicit.com")
    assert (result.code, result.errors) == (0, "")
    assert (tmp_path / "prog.com").read_bytes() == (tmp_path / "implicit.com").read_bytes()


def test_a_constant_address_keeps_its_32_bits_in_16_bit_code(tmp_path):
    result = cc(tmp_path, "int main(void) { *(volatile char *)0xb8000 = 1;"
                          "return *(volatile int *)0xfee00030; }")
    assert (result.code, result.errors) == (0, "")
    program = (tmp_path / "prog.com").read_bytes()
    assert bytes.fromhex("67 c6 05 00800b00 01") in program
    assert bytes.fromhex("67 66 a1 3000e0fe") in program


def test_the_same_source_gives_the_same_program(tmp_path):
    cc(tmp_path, EMPTY)
    cc(tmp_path, EMPTY, "prog.c", "-o", "again.com")
    assert (tmp_path / "prog.com").read_bytes() == (tmp_path / "again.com").read_bytes()


@pytest.mark.parametrize("name", ["-v.c", "@options.c", "a b; $(c) 'd\".c", "урок.c"])
def test_a_file_name_is_only_a_name(tmp_path, name):
    result = cc(tmp_path, EMPTY, "-o", "prog.com", "--", name, name=name)
    assert result.code == 0 and (tmp_path / "prog.com").exists()


@pytest.mark.parametrize("source, cause", [
    ("char big[60000]; int main(int n, char **v) { (void)v; return big[n]; }",
     r"prog.com: too big for a .COM program: code and data take 6\d{4} bytes, and 57088 fit"),
    ("char big[900000] = {1}; int main(int n, char **v) { (void)v; return big[n]; }",
     "prog.com: too big for a .COM program"),
    ("int main(void) { volatile char big[64000]; big[0] = 0; return big[0]; }",
     r"prog.com: too big .*: the variables of main\(\) take 640\d\d bytes, and the stack has \d+"),
    ("__thread int own; int main(void) { return own++; }", "prog.c: .*no thread-local"),
    ("int main(void) { return }", "prog.c: does not compile"),
    ("int missing(void); int main(void) { return missing(); }",
     "(?s)undefined reference to `missing'.*prog.com: does not link"),
    ("int helper(void) { return 0; }", "undefined reference to `main'"),
    ("volatile int v; __attribute__((constructor)) void early(void) { v = 1; }" + EMPTY,
     "constructors and destructors are not supported"),
    ("int main(int n, char **v) { static void *to[] = {&&a, &&b}; goto *to[n];"
     "a: return **v; b: return 2; }", "prog.c: static data holds the address of a label"),
], ids=["bss", "data", "frame", "thread", "syntax", "undefined", "no main", "constructor", "label"])
def test_a_bad_program_is_refused_and_the_old_one_stays(tmp_path, source, cause):
    (tmp_path / "prog.com").write_text("old")
    result = cc(tmp_path, source)
    assert result.code != 0 and re.search(cause, result.errors)
    assert "Traceback" not in result.errors and "truncated" not in result.errors
    assert (tmp_path / "prog.com").read_text() == "old" and not (tmp_path / "prog.elf").exists()


@pytest.mark.parametrize("words, cause", [
    (["absent.c", "-o", "prog.com"], "absent.c: no such file"),
    (["prog.cpp", "-o", "prog.com"], "prog.cpp: not a source file"),
    (["prog.c", "-o", "prog.c"], "prog.c: is also an input"),
    (["prog.c", "-o", "prog.elf"], "prog.elf: a program's name cannot end in .elf"),
    (["prog.c", "-o", "nowhere/prog.com"], "its folder does not exist"),
    (["prog.c", "-o", "."], "not a regular file"),
])
def test_bad_names_are_refused(tmp_path, words, cause):
    result = cc(tmp_path, EMPTY, *words)
    assert result.code != 0 and cause in result.errors
    assert [path.name for path in tmp_path.iterdir()] == ["prog.c"]
    assert (tmp_path / "prog.c").read_text() == EMPTY
