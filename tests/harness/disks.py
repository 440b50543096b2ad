"""Images that boot a program from `downshift cc`, so that it has a drive, on any BIOS."""

from .guests import build_guest

SECTOR = 512
FLOPPY_SECTORS = 2880
DISK_SECTORS = 20 * 16 * 63
FIRST_FREE_SECTOR = 128


def sector_text(number):
    """What a sector after the program holds."""
    return f"sector {number}".encode().ljust(SECTOR, b".")


def program_image(path, program, sectors=FLOPPY_SECTORS):
    """A floppy, or with DISK_SECTORS a hard disk. See tests/guests/com_loader.S."""
    start = build_guest("com_loader.S", boot_sector=True).read_bytes() + program.read_bytes()
    path.write_bytes(start.ljust(FIRST_FREE_SECTOR * SECTOR, b"\0")
                     + b"".join(map(sector_text, range(FIRST_FREE_SECTOR, sectors))))
    return path
