"""Questions for any BIOS. tests/boot/test_conformance.py compares two BIOSes' answers."""
