"""What the build holds the BIOS's source to."""

import subprocess
import sys

import pytest

from harness import BUILD, ROOT

OTHER_OVERLAY = "void other(const char *text) { (void)text; }"
# The frame's two ways out when it cannot go on, and the BIOS's data.
SUPPLIED = {"overlay_is_out_of_reach", "report_damage", "bios_start", "handoff", "first_canary",
            "stack_canary"}


def build_overlays(folder, source):
    for name, text in (("tried", source), ("other", OTHER_OVERLAY)):
        subprocess.run(["gcc", "-m16", "-mregparm=3", "-fno-pic", "-Oz", "-g", "-fdata-sections",
                        "-ffunction-sections", "-fno-merge-constants", "-xc", "-c", "-", "-o",
                        folder / f"{name}.c.o"], input=text, text=True, check=True)
    return subprocess.run([sys.executable, "-B", ROOT / "scripts/build/overlays.py", folder,
                           folder / "tried.c.o", folder / "other.c.o"],
                          capture_output=True, text=True)


@pytest.mark.parametrize("source, fault", [
    ("void f(int a, int b, int c, int d, int e, int g, int h) {}", "f takes more arguments"),
    ("void f(int a, int b, long long c, long long d) {}", "f takes more arguments"),
    ("void f(int a, ...) {}", "f takes `...`"),
    ("typedef struct { int a[3]; } s; s f(void) { return (s){0}; }", "f returns a struct"),
    ("const int table[] = {1};", "table is a constant"),
    ('void other(const char *); void f(void) { other("text"); }', "f passes a constant to other"),
    ('const char *name = "text";', "the variable in .data.name points into the overlay"),
])
def test_an_overlay_that_breaks_a_rule_is_refused(tmp_path, source, fault):
    done = build_overlays(tmp_path, source)
    assert done.returncode == 1 and f"tried.c.o: {fault}" in done.stderr


def test_an_overlay_may_go_up_to_the_limits(tmp_path):
    done = build_overlays(tmp_path, """void other(const char *), resident(const char *);
        long long f(char *a, int b, short c, int d, long long e) {
            resident("text"); other(a); return e; }""")
    assert (done.returncode, done.stderr) == (0, "")


def symbols(option, folders):
    files = [BUILD / "obj/bios" / f"{source.relative_to(ROOT)}.o" for folder in folders
             for source in (ROOT / "legacy" / folder).rglob("*.[cS]")
             if "bios32" not in source.parts]
    return set(subprocess.check_output(["nm", "-gj", option, *files], text=True).split())


def test_the_frame_calls_no_service():
    frame = ["bios/frame", "trampoline"]
    elsewhere = symbols("--defined-only", ["bios"]) - symbols("--defined-only", frame)
    assert symbols("--undefined-only", frame) & elsewhere == SUPPLIED
