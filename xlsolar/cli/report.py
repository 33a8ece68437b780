"""The command report."""

from pathlib import Path

import click

from xlsolar.cli.console import Refusal, progress, save, settings_option
from xlsolar.cli.weather import load_weather, reading_options

DIFFERENCES_SHOWN = 20


@click.command()
@click.argument("names", nargs=-1, metavar="[NAME]...")
@click.option(
    "-o",
    "--output",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    default="workbooks",
    show_default=True,
    metavar="DIR",
    help="The folder of the reports.",
)
@settings_option("Change an input. An unknown name lists the known ones.")
@click.option("--weather", "weather_file", type=click.Path(path_type=Path), metavar="FILE", help="Your site's weather.")
@reading_options
@click.option("--values", is_flag=True, help="Replace xlsolar's formulas by results, for people without the add-in.")
@click.option("--check", is_flag=True, help="Write nothing; list the cells in which the files differ from fresh ones.")
def report(
    names: tuple[str, ...],
    folder: Path,
    settings: dict[str, str],
    weather_file: Path | None,
    dates: str | None,
    shift: float,
    values: bool,
    check: bool,
) -> None:
    """Write report workbooks (by default, all).

    NAME is rim_angle, trough_efficiency, intercept_factor, tilt_inverse, trough_design, flat_plate_design or functions.
    """
    from xlsolar.headless import WorkbookError
    from xlsolar.reports import REPORTS, ReportError, build_report, settings_for_each

    try:
        chosen = settings_for_each(names or list(REPORTS), settings)
        weather = None
        if weather_file:
            with_weather = [name for name in chosen if REPORTS[name].uses_weather]
            if not with_weather:
                raise ReportError("Only trough_design and flat_plate_design use --weather.")
            site = {name: chosen[with_weather[0]].get(name) for name in ("latitude", "longitude", "utc_offset")}
            weather = load_weather(weather_file, dates, shift, **site)
        # All are built before any is written, so that a refusal leaves the folder as it was.
        built = {}
        with progress("Building reports", len(chosen)) as advance:
            for name, own_settings in chosen.items():
                built[folder / f"{name}.xlsx"] = build_report(name, own_settings, weather=weather, values=values)
                advance()
    except (ReportError, WorkbookError) as error:
        raise Refusal(str(error)) from None

    status = 0
    for path, result in built.items():
        if check:
            status = max(status, _check(path, result.data))
        else:
            save(path, result.data)
            click.echo(f"Wrote {path}")
        for line in [*map(str, result.failures), *(f"Warning: {each}" for each in result.warnings)]:
            click.echo(f"{path}: {line}", err=True)
        status = max(status, bool(result.failures))
    raise SystemExit(int(status))


def _check(path: Path, fresh: bytes) -> int:
    from xlsolar.reports import ReportError, differences

    try:
        stored = path.read_bytes()
        with progress(f"Comparing {path.name}"):
            found = [] if stored == fresh else differences(stored, fresh)
    except FileNotFoundError:
        click.echo(f"{path}: missing")
        return 1
    except (OSError, ReportError) as error:
        click.echo(f"Error: {path}: {getattr(error, 'strerror', error)}", err=True)
        return 2
    click.echo(f"{path}: {f'{len(found)} difference(s)' if found else 'up to date'}")
    for line in found[:DIFFERENCES_SHOWN]:
        click.echo(f"  {line}")
    if len(found) > DIFFERENCES_SHOWN:
        click.echo(f"  and {len(found) - DIFFERENCES_SHOWN} more")
    return 1 if found else 0
