"""The text of --keys, as keys of a US keyboard and as what a terminal sends for them."""

import difflib
import re
import string
from dataclasses import dataclass

from ..errors import UserError


@dataclass(frozen=True)
class Key:
    chord: tuple[str, ...]  # by QEMU's names
    serial: str | None


def _characters() -> dict[str, Key]:
    signs = "grave_accent minus equal bracket_left bracket_right backslash semicolon apostrophe " \
        "comma dot slash"
    names = [*string.ascii_lowercase, *string.digits, *signs.split()]
    plain = string.ascii_lowercase + string.digits + "`-=[]\\;',./"
    shifted = string.ascii_uppercase + ")!@#$%^&*(" + '~_+{}|:"<>?'
    return {**{char: Key((name,), char) for char, name in zip(plain, names)},
            **{char: Key(("shift", name), char) for char, name in zip(shifted, names)}}


FUNCTION_KEYS = "OP OQ OR OS [15~ [17~ [18~ [19~ [20~ [21~ [23~ [24~".split()
NAMED = {
    "enter": Key(("ret",), "\r"),
    "tab": Key(("tab",), "\t"),
    "esc": Key(("esc",), "\x1b"),
    "space": Key(("spc",), " "),
    "backspace": Key(("backspace",), "\b"),
    **{name: Key((name,), f"\x1b[{code}") for name, code in {
        "up": "A", "down": "B", "right": "C", "left": "D", "home": "H", "end": "F",
        "insert": "2~", "delete": "3~", "pgup": "5~", "pgdn": "6~"}.items()},
    **{f"f{number}": Key((f"f{number}",), f"\x1b{code}")
       for number, code in enumerate(FUNCTION_KEYS, 1)},
}
MODIFIERS = ("ctrl", "alt", "shift")
CONTROL_MASK = 0x1f
CHARACTERS = {**_characters(), **{key.serial: key for key in NAMED.values() if key.serial}}
SPELLINGS = {"\\r\\n": "\r", "\\n": "\r", "\\r": "\r", "\r\n": "\r", "\n": "\r", "\\\\": "\\",
             "{{": "{"}
TOKEN = re.compile("|".join(map(re.escape, SPELLINGS)) + r"|\{[\w+-]+\}|.", re.DOTALL)


def _named(written: str) -> Key:
    *modifiers, name = re.split(r"[-+]", written.strip("{}").lower())
    key = NAMED.get(name) or (CHARACTERS.get(name) if modifiers else None)
    if not key or not set(modifiers) <= set(MODIFIERS):
        near = difflib.get_close_matches(name, NAMED, 1) if not key else []
        advice = f"did you mean {{{near[0]}}}?" if near else "write {{ to type a brace"
        raise UserError(f"--keys: there is no key {written}; {advice}")
    if not modifiers:
        return key
    is_control = modifiers == ["ctrl"] and len(name) == 1 and name.isalpha()
    return Key((*modifiers, *key.chord), chr(ord(name) & CONTROL_MASK) if is_control else None)


def parse_keys(text: str) -> list[Key]:
    keys = []
    for written in TOKEN.findall(text):
        token = SPELLINGS.get(written, written)
        if len(token) > 1:
            keys.append(_named(token))
        elif token in CHARACTERS:
            keys.append(CHARACTERS[token])
        else:
            raise UserError(f"--keys: a US keyboard has no {token!r}; use ASCII, or a name such "
                            "as {ctrl-c}")
    return keys
