"""Helpers that tests of every layer use."""

import csv
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from xlsolar.functions import evaluate, find_function

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"


def shared(relative):
    """A file or folder of other people's, which is kept beside the repository. Skips where it is absent."""
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"needs ../shared/{relative}, which is not part of the repository")
    return path


def reference_rows(name):
    """The rows of a CSV file in tests/data, without the comment lines that name its source."""
    lines = (ROOT / "tests" / "data" / name).read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def soffice():
    """LibreOffice's program. Skips where it is missing, except in CI."""
    program = shutil.which("soffice")
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("LibreOffice is not installed")
    return program


def outcome(name, *arguments):
    return evaluate(find_function(name), arguments)


def cell(name, *arguments):
    """What a cell with this call shows."""
    return outcome(name, *arguments).value


def run_cli(*arguments, **options):
    """The real command, in a process of its own."""
    command = [sys.executable, "-m", "xlsolar", *map(str, arguments)]
    options.setdefault("env", os.environ | {"PYTHONIOENCODING": "utf-8"})
    options.setdefault("encoding", "utf-8")
    return subprocess.run(command, capture_output=True, check=False, timeout=300, **options)
