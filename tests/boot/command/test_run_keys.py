"""run --keys, --wait-for, --expect and --screenshot."""

import re
import struct
import zlib

from harness import build_guest, run

ON_SCREEN_ONLY = "unseen by the BIOS"


def codes(result):
    return re.findall(r"\b[0-9a-f]{4}\b", result.output.partition("keys> ")[2])


def test_keys_arrive_in_order_and_text_on_the_screen_counts(tmp_path):
    more_than_the_buffer = 20
    picture = tmp_path / "a shot, final.png"
    result = run(build_guest("host/echo_keys.S"), "--wait-for", "keys>",
                 "--keys", r"aZ{{\\\n{up}{f5}{ctrl-c}{alt-x}" + "1" * more_than_the_buffer,
                 "--keys", "{esc}", "--wait-for", ON_SCREEN_ONLY, "--keys", " ",
                 "--expect", ON_SCREEN_ONLY, "--expect", "3920", "--screenshot", picture)
    assert result.code == 0
    assert ON_SCREEN_ONLY not in result.output
    assert codes(result) == [*"1e61 2c5a 1a7b 2b5c 1c0d 48e0 3f00 2e03 2d00".split(),
                             *["0231"] * more_than_the_buffer, "011b", "3920"]

    png = picture.read_bytes()
    width, height = struct.unpack_from(">II", png, 16)
    rows = zlib.decompress(png[png.index(b"IDAT") + 4:])
    assert len(rows) == height * (1 + 3 * width)
    red, green, blue = rows[1:4]
    assert red == green == 0 and blue > 160, "the blue behind the guest's word"


def test_without_a_keyboard_they_take_the_serial_port_once_the_payload_is_quiet():
    result = run(build_guest("host/echo_keys.S"), "--keys", "a{f5}{esc}b",
                 "--expect", "3062", "--expect", "echo_keys", qemu=["-M", "i8042=off"])
    assert codes(result) == ["1e61", "3f00", "011b", "3062"]
    assert result.code == 1, "the payload's name in the loader's own line is not its output"
    assert result.errors == 'downshift: error: the run ended without showing "echo_keys"\n'
