"""What --machine adds to QEMU's PC."""

from .qemu_command import gives

MODELS = ("classic", "modern")
# QEMU's own processor can offer only AMD-V. Under KVM, "max" has whatever the host can nest.
EMULATED_NESTING_CPU = "qemu64,+svm,+npt"
KVM_NESTING_CPU = "max"
# Kernels such as xv6 take 224 MiB without asking. The firmware and the assist must lie above that.
MODERN_MEMORY = "512M"
# With one, nothing shows what a system does with the others.
MODERN_CPUS = 4
MODERN_DISPLAY = [
    "-vga", "none", "-device", "bochs-display",
    # With no VGA at all, QEMU would leave RAM at A0000h. The firmware has no driver for this one,
    # so it takes the window and, never given a mode, keeps nothing that is written there.
    "-device", "ati-vga,romfile=",
]


def processor(nests: bool, kvm: bool) -> list[str]:
    """One that `nests` has virtualisation with nested paging, for the assist."""
    return ["-cpu", KVM_NESTING_CPU if kvm else EMULATED_NESTING_CPU] if nests else []


def cpus(model: str, qemu_options: list[str]) -> list[str]:
    """Under -icount they would take turns, and the one that paints would use the payload's time."""
    takes_turns = gives(qemu_options, "icount")
    return ["-smp", str(MODERN_CPUS)] if model == "modern" and not takes_turns else []


def devices(model: str, bus: str) -> list[str]:
    """`bus` is the stick's. As in a laptop, one controller serves all that is on USB."""
    if model == "classic":
        return []
    controller = [] if bus == "xhci" else ["-device", "qemu-xhci,id=xhci"]
    return ["-M", "i8042=off,pit=off", "-m", MODERN_MEMORY, *MODERN_DISPLAY, *controller,
            "-device", "usb-kbd,bus=xhci.0", "-device", "usb-mouse,bus=xhci.0"]
