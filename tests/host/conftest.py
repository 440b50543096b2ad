"""What the tests of the command share."""

import os
import sys

import pytest

from downshift_cli import main
from downshift_cli.errors import UserError
from harness import Result


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("DOWNSHIFT_DOS", raising=False)
    return tmp_path


@pytest.fixture
def command(capsys):
    """`downshift WORDS` in this process, which spares Python's start."""
    def call(*words):
        args = main.parse([os.fspath(word) for word in words])
        try:
            code = args.main(args)
        except UserError as error:
            print(f"error: {error}", file=sys.stderr)
            code = 1
        return Result(code, *capsys.readouterr())
    return call
