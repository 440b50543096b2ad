"""What the boot tests and the host tests share. It drives the real `downshift` command.

    from harness import BOCHS, Session, build_guest, run

    result = run(build_guest("hello.c"), "--set", "verbose=yes", qemu=["-M", "pc"])
    assert result.code == 0 and "hello" in result.output

    with Session(build_guest("echo.S", boot_sector=True)) as machine:
        machine.wait_for("ready")
        machine.press("ctrl-c")

command.py    downshift(), run() and make_stick(): a command from start to end
session.py    Session: a machine to talk to while it runs, also on SeaBIOS
background.py in_background(): the command as a process, to interrupt or to attach to
guests.py     build_guest(): the programs in tests/guests/
packages.py   packaged(): other people's programs, from Debian
linux.py      linux_disk(), linux_cd(), shell(): Debian's Linux with a shell
disks.py      program_image(): a floppy or a disk that boots a C program
dos.py        stand_in_dos(): a floppy for --dos
staging.py    staged_stick(): OVMF made to look like other firmware
vga_scenes.py pictures in each of the VGA's modes
files.py      write(), on_stick(): files on the host and on sticks
lessons.py    run_lessons(): the lessons in one boot
remote.py     remote_machine(): BIOS calls, memory and ports from Python
buses.py      Disk, OwnDriver: real disks on each controller, and drivers/ that take them over
input.py      send_keys(), move_mouse(): presses, releases and motion, one by one
answers.py    answers_in(): what a chip told a guest
listening.py  seconds_of(): a tone in a recording
reading.py    shows(): text and colours on a screenshot of a framebuffer
"""

from .command import BOCHS, BUILD, MODERN, ROOT, TIMEOUT, Result, downshift, make_stick, run
from .guests import build_guest
from .packages import packaged
from .session import Session

__all__ = ["BOCHS", "BUILD", "MODERN", "ROOT", "TIMEOUT", "Result", "Session", "build_guest",
           "downshift", "make_stick", "packaged", "run"]
