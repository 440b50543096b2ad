"""Where Downshift answers otherwise than SeaBIOS, on purpose.

Each difference names the parts of the answer that it covers, and Downshift's value for them. Every
other bit must be SeaBIOS's. A part is a register, a flag, or the offset of some bytes.
"""

from .comparison import WHOLE, Difference
from .record import NOISE

AL_KEPT = {"al": NOISE.al}
MONO_PALETTE = "00 08 08 08 08 08 08 08 10 18 18 18 18 18 18 18"
# In 64 KiB past 16 MiB, of 256 MiB. How much OVMF keeps depends on its build.
BELOW_THE_FIRMWARE = range(0xb00, 0xf00)

EVERYWHERE = [
    Difference("E801h", {"bx": BELOW_THE_FIRMWARE, "dx": BELOW_THE_FIRMWARE},
               "nothing is reported past the firmware's memory"),
    Difference("move (up|down) with A20 [01]", {"zero": 1}, "IBM's BIOS sets ZF on success"),
    Difference("system function (85|90|91)h", {"ah": 0, "carry": 0},
               "these hooks return AH=0, as IBM's do"),
    Difference("APM check", {"cl": 0}, "there is no protected-mode interface"),
    Difference("PCI check", {"edi": NOISE.edi}, "BIOS32 leads to the 32-bit entry"),
    Difference("[sg]et the (date|time)|(set|cancel) the alarm( again)?", AL_KEPT,
               "AL is no result, so is kept"),
    Difference("serial port that is not there", {"ah": 0x80}, "programs look for a time-out"),
    Difference("printer that is not there", {"ah": 0x01}, "programs look for a time-out"),

    Difference("drive [08]0h: (sector 0|(head|cylinder) past the last)", {"al": 0},
               "no sector was read"),
    Difference("EDD read (far )?past the end: count", {0: "00"}, "no sector was read"),
    Difference("drive 80h: geometry", {"ch": 19}, "an image's last cylinder may hold data"),
    Difference("drive 80h: type", {"dx": 20 * 16 * 63}, "an image's last cylinder may hold data"),
    Difference("media change", {"ah": 0, "carry": 0}, "an image is never changed"),

    *(Difference(f"key alt-kp_{digit}", {WHOLE: f"000{digit}"},
                 "Alt and the keypad type a character by its number") for digit in "578"),
    Difference("the Insert state", {"al": 0x80}, "Insert toggles its flag"),

    Difference("mode 0[45]h: attributes", {4: "04 05"}, "only four registers are in use"),
    Difference("mode (0F|10)h: CRTC", {18: "00"}, "graphics have no underline"),
    Difference("mode 07h: attributes", {0: MONO_PALETTE, 17: "00", 19: "08"},
               "SeaBIOS uses the colour status port in mono too"),
    Difference("mode 0Fh: attributes", {0: MONO_PALETTE, 18: "0f"}, "every colour but 0 shows"),
    Difference("cursor shape 0607: CRTC", {0: "0d 0e"},
               "the cursor stays where a mode set puts it"),
    Difference("cursor shape 0007: CRTC", {0: "00"}, "a block cursor fills its cell"),
    Difference("light pen", {**AL_KEPT, "bx": NOISE.bx, "cx": NOISE.cx, "dx": NOISE.dx},
               "only AH is a result when there is no pen"),
    Difference("video state: table", {28: "29 30 19"}, "it has the CGA's registers, and 25 rows"),
]

IN_CONVENTIONAL_MEMORY = [
    *EVERYWHERE,
    Difference("conventional memory", {"ax": 616}, "the BIOS takes 24 KiB"),
]

WITH_THE_ASSISTS_VGA = [
    *EVERYWHERE,
    Difference("get the DAC mask", {"bl": 0xff}, "QEMU's VGA has no such register"),
    *(Difference(f"VBE mode {mode}h: line length", {"dx": (8 << 20) // pitch},
                 "it has 8 MiB, and QEMU's VGA 16")
      for mode, pitch in ((144, 4096), (101, 640), (111, 1280), (115, 2400))),
]
