"""A processor exception, and where it happened."""

from dataclasses import dataclass

NAMES = dict(enumerate("DE DB NMI BP OF BR UD NM DF 09 TS NP SS GP PF 0F MF AC MC XF".split()))
WITH_ERROR_CODE = {"TS", "NP", "SS", "GP", "PF"}


@dataclass
class Place:
    segment: int
    offset: int
    linear: int

    def __str__(self) -> str:
        return f"{self.segment:04x}:{self.offset:08x}"


@dataclass
class Fault:
    vector: int
    error: int | None = None
    place: Place | None = None
    cr2: int | None = None

    def __str__(self) -> str:
        name = NAMES.get(self.vector, f"{self.vector:02X}")
        text = f"#{name}"
        if self.error is not None and name in WITH_ERROR_CODE:
            text += f"({self.error:04x})"
        if self.cr2 is not None:
            text += f" for address {self.cr2:08x}"
        return text
