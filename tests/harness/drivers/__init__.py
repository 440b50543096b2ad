"""A payload's own disk drivers, which work through remote.py. They are just enough for QEMU.

Each takes its controller over when it is made, and has write(sector, fill), which writes one sector
of that byte and returns whether it worked. All of that is for protected mode.
"""
