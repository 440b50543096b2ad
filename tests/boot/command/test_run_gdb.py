"""run --gdb, with a scripted gdb."""

import re
import shlex
import subprocess

from harness import TIMEOUT, build_guest
from harness.background import in_background, line_with
from harness.kernels import build_kernel


def debug(command, *lines):
    words = shlex.split(line_with(command, "waiting at the entry").partition("run: ")[2])
    script = [word for line in lines for word in ("-ex", line)]
    output = subprocess.run([*words, "-nx", "-batch", *script], text=True, timeout=TIMEOUT,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout
    print(output)
    return output


def test_a_program_is_debugged_by_its_source_in_both_modes(tmp_path):
    with in_background(build_guest("host/debugged.c"), "--gdb", scratch=tmp_path) as command:
        output = debug(command, "print $pc", "break add", "continue", "backtrace", "print greeting",
                       "continue", "backtrace 2", "print/x $cs", "print total", "set var total = 5",
                       "delete", "watch total", "continue", "delete", "finish", "set var $eax += 2",
                       "continue")
        assert command.wait() == 5 + 32 + 2 + 1
    assert "0x100 <_start>" in output
    assert re.search(r"#0 .* add \(amount=16\) at .*debugged.c:\d+\n#1 .* in main ", output)
    assert '"hello, gdb"' in output
    assert re.search(r"#0 .* add \(amount=32\) .*\n#1 .* in in_protected_mode ", output)
    assert "$3 = 0x8\n$4 = 16\n" in output
    assert "Old value = 5\nNew value = 37" in output
    assert "exited with code 050" in output


def test_a_kernel_waits_at_its_own_entry(tmp_path):
    with in_background(build_kernel(tmp_path / "kernel.elf"), "--gdb", scratch=tmp_path) as command:
        output = debug(command, "print $pc", "print/x $eax", "kill")
        assert command.wait() == 0
    assert re.search(r"\$1 = .* 0x10\w{4} <_start>\n\$2 = 0x2badb002", output)
