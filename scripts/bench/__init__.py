"""Downshift beside its baselines, under one QEMU. docs/performance.md has the method."""
