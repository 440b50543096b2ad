"""Questions for any BIOS. tests/boot/bios/test_conformance.py compares two BIOSes' answers."""
