"""How the command reports what went wrong."""

import sys


class UserError(Exception):
    """A failure that the user can mend. Its text is one line: the file, the cause, the mend."""


def note(text: str) -> None:
    print(f"downshift: {text}", file=sys.stderr, flush=True)


def report(text: str) -> None:
    note("error: " + text.replace("\n", "\\n"))


def describe(error: OSError | UserError) -> str:
    if isinstance(error, UserError):
        return str(error)
    cause = error.strerror or str(error)
    return f"{error.filename}: {cause}" if error.filename else cause
