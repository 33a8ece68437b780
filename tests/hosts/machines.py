"""Runs the commands as if on another machine."""

from unittest.mock import patch

from click.testing import CliRunner

from xlsolar.cli import commands
from xlsolar.hosts.machine import Machine


def run_on(machine, *arguments):
    with patch.object(Machine, "current", lambda: machine):
        return CliRunner().invoke(commands, list(map(str, arguments)), catch_exceptions=False)
