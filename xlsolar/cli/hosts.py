"""The commands install, uninstall and doctor."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from xlsolar.cli.console import Refusal, progress

if TYPE_CHECKING:
    from xlsolar.hosts.machine import Host

_host_argument = click.argument("name", required=False, type=click.Choice(["excel", "calc"], case_sensitive=False))
_profile_option = click.option(
    "--profile",
    type=click.Path(file_okay=False, path_type=Path),
    help='The LibreOffice profile, if not the usual one: the folder that holds "user".',
)


def _hosts(name: str | None, profile: Path | None) -> list["Host"]:
    from xlsolar.hosts.calc.host import Calc
    from xlsolar.hosts.excel.host import Excel
    from xlsolar.hosts.machine import Machine

    machine = replace(Machine.current(), calc_profile=profile)
    hosts = {"excel": Excel(machine), "calc": Calc(machine)}
    return [hosts[name]] if name else list(hosts.values())


@contextmanager
def _noting_failure(host: "Host", failures: list[str]) -> Iterator[None]:
    """One program's trouble must not keep the other from being served."""
    from xlsolar.hosts.machine import HostError

    try:
        with progress(host.title):
            yield
    except HostError as error:
        failures.append(f"{host.title}: {error}")
    except OSError as error:
        failures.append(f"{host.title}: cannot use {error.filename or 'a file'}: {error.strerror}.")


@click.command()
@_host_argument
@click.option(
    "--to",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    help="Only build the files, into this folder. Works on any system.",
)
@_profile_option
def install(name: str | None, folder: Path | None, profile: Path | None) -> None:
    """Make the formulas work in Excel or LibreOffice Calc.

    With no name, installs into each one that is found. Close the program first. Run this again after upgrading
    xlsolar or moving its Python.
    """
    from xlsolar.files import write_atomically

    hosts = _hosts(name, profile)
    if not (name or folder):
        absences = [host.absence() for host in hosts]
        if all(absences):
            raise Refusal("\n".join(absences))
        hosts = [host for host, absence in zip(hosts, absences, strict=True) if not absence]
    failures: list[str] = []
    for host in hosts:
        with _noting_failure(host, failures):
            if folder is None:
                click.echo(f"{host.title}: {host.install()} Start it and type =RIMANGLE(1200,0.8,14,300).")
                continue
            folder.mkdir(parents=True, exist_ok=True)
            for file_name, data in host.files().items():
                write_atomically(folder / file_name, data)
                click.echo(f"Wrote {folder / file_name}")
    if failures:
        raise Refusal("\n".join(failures))


@click.command()
@_host_argument
@_profile_option
def uninstall(name: str | None, profile: Path | None) -> None:
    """Remove the add-ins. Your workbooks, macros and settings stay."""
    failures: list[str] = []
    for host in _hosts(name, profile):
        with _noting_failure(host, failures):
            click.echo(f"{host.title}: {'removed' if host.uninstall() else 'nothing to remove'}.")
    if failures:
        raise Refusal("\n".join(failures))


@click.command()
@_host_argument
@_profile_option
def doctor(name: str | None, profile: Path | None) -> None:
    """Find out why the formulas do not work, and print the cure."""
    failures: list[str] = []
    examined = faults = 0
    for host in _hosts(name, profile):
        click.echo(host.title)
        if absence := host.absence():
            click.echo(f"  -      {absence}")
            continue
        examined += 1
        with _noting_failure(host, failures):
            for finding in host.diagnose():
                faults += bool(finding.cure)
                click.echo(
                    f"  FAULT  {finding.text}\n         {finding.cure}" if finding.cure else f"  ok     {finding.text}"
                )
    if failures:
        raise Refusal("\n".join(failures))
    if faults or not examined:
        raise SystemExit(1)
