"""Where Downshift answers otherwise than SeaBIOS, on purpose."""

import re

# The question, Downshift's answer (both are patterns), and the reason.
INTENDED = [
    (r"conventional memory", r"eax=A1A20268", "the BIOS takes 24 KiB"),
    (r"extended memory", r"eax=A1A21C00", "OVMF keeps memory at 8 MiB"),
    (r"E801h", r"eax=A1A21C00 ebx=B1B20000 .*", "nothing is reported past a hole"),
    (r"move (up|down) .*", r"eax=A1A200A4 zero=1", "IBM's BIOS sets ZF on success"),
    (r"system function (85|90|91)h", r"eax=A1A200A4", "these hooks return AH=0, as IBM's do"),
    (r"APM check", r".* ecx=C1C20000", "there is no protected-mode interface"),
    (r"PCI check", r".* edx=20494350", "there is no 32-bit entry to return in EDI"),
    (r"(set|get|cancel) the (date|time|alarm).*", r"eax=A1A200A4.*", "AL is no result, so is kept"),
    (r"(serial port|printer) that is not there", r"eax=A1A2(80|01)A4 carry=1",
     "programs look for a time-out in AH"),

    (r"drive ..h: (sector 0|.* past the last)", r"eax=A1A20100 carry=1", "no sector was read"),
    (r"EDD read .*past the end: count", r"00 00", "no sector was read"),
    (r"drive 80h: (geometry|type)", r".*(133F|4EC0).*", "an image's last cylinder may hold data"),
    (r"media change", r"eax=A1A200A4", "an image is never changed"),

    (r"key alt-kp_\d", r"000\d", "Alt and the keypad type a character by its number"),
    (r"the Insert state", r"eax=A1A20280", "Insert toggles its flag"),

    (r"mode 0[45]h: attributes", r"00 13 15 17 .*", "only four registers are in use"),
    (r"mode (0F|10)h: CRTC", r".* 28 00 63 ba e3 ff", "graphics have no underline"),
    (r"mode 07h: attributes", r"00 08 08 .*", "SeaBIOS uses the colour status port in mono too"),
    (r"mode 0Fh: attributes", r"00 08 08 .*", "every colour but 0 shows"),
    (r"cursor shape 0607: CRTC", r"0d 0e .*", "the cursor stays where a mode set puts it"),
    (r"cursor shape 0007: CRTC", r"00 0f .*", "a block cursor fills its cell"),
    (r"light pen", r"eax=A1A200A4", "only AH is a result when there is no pen"),
    (r"video state: table", r".* d4 03 29 30 19 .*", "it has the CGA's registers, and 25 rows"),
]


def reason_for(name, ours):
    return next((reason for question, answer, reason in INTENDED
                 if re.fullmatch(question, name) and re.fullmatch(answer, ours)), None)


def unused_reasons(differences):
    return [question for question, _, _ in INTENDED
            if not any(re.fullmatch(question, name) for name in differences)]
