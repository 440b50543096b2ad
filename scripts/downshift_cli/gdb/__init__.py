"""run --gdb: stands between gdb and QEMU, to show gdb the payload's own addresses."""
