"""One line about a processor exception."""

LAST_EXCEPTIONS = 6
NAMES = dict(enumerate("DE DB NMI BP OF BR UD NM DF 09 TS NP SS GP PF 0F MF AC MC XF".split()))
WITH_ERROR_CODE = {"TS", "NP", "SS", "GP", "PF"}


def describe_exception(vector: int, error: int | None = None,
                       place: tuple[int, int] | None = None, cr2: int | None = None) -> str:
    name = NAMES.get(vector, f"{vector:02X}")
    text = f"#{name}"
    if error is not None and name in WITH_ERROR_CODE:
        text += f"({error:04x})"
    if place:
        text += f" at {place[0]:04x}:{place[1]:08x}"
    if cr2 is not None:
        text += f", address {cr2:08x}"
    return text
