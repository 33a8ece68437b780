"""The standard formats. pvlib parses them; the times are worked out here, as each format means its own by them.

pvlib always gets a buffer or a file of ours, never the user's path: it would download one that starts with "http".
"""

import io
import json
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd
from pvlib import iotools

from xlsolar.weather.headers import find_columns
from xlsolar.weather.records import QUANTITIES, Readings, WeatherError
from xlsolar.weather.sources import Rows

_PVLIB_NAMES = dict(zip(QUANTITIES, ("dni", "dhi", "ghi", "temp_air", "wind_speed"), strict=True))
_TMY2_HEADER = re.compile(r"\s*(\d{5}) (.*?)\s+(\w\w)\s+(-?\d+ [NS]\s+\d+\s+\d+ [EW]\s+\d+\s+\d+\s+-?\d+)\s*")
_OFFSET_LINE = re.compile(r"Irradiance Time Offset \(h\):\s*(-?[\d.]+)")
PVGIS_ROWS = 8760
MOST_TITLE_ROWS = 20
_ROWS_THAT_TELL = 9


def is_json(text: str) -> bool:
    return bool(re.match(r"\s*\{", text))


def read_standard(text: str, rows: Rows) -> Readings | None:
    """None where the file is in no standard format."""
    rows = [row for row in rows if any(row)]
    for start in range(MOST_TITLE_ROWS):
        if found := _recognise(text, rows[start : start + _ROWS_THAT_TELL]):
            break
    else:
        return None
    name, read = found
    try:
        return read(text, rows[start:])
    except WeatherError:
        raise
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, NameError, StopIteration) as error:
        detail = str(error).partition("\n")[0][:150]
        raise WeatherError(f"It starts as {name}, but is damaged or cut off ({detail}). Download it again.") from None


def _recognise(text: str, rows: Rows) -> tuple[str, Callable[[str, Rows], Readings]] | None:
    if is_json(text):
        return "PVGIS JSON", _pvgis_json
    if len(rows) < 2:
        return None
    first = [cell.lower() for cell in rows[0]]
    if first[0] == "location" and any(row[0].upper() == "DATA PERIODS" for row in rows):
        return "EPW", _epw
    if rows[1][0] == "Date (MM/DD/YYYY)":
        return "TMY3", _tmy3
    if first[0].startswith("latitude (decimal") and any(row[0] == "month" for row in rows[:6]):
        return "PVGIS CSV", _pvgis_csv
    if len(rows) > 2 and _names_a_site(first) and "year" in find_columns(rows[2]):
        return "NSRDB or SAM CSV", _nsrdb
    if _TMY2_HEADER.fullmatch(text.partition("\n")[0]):
        return "TMY2", _tmy2
    return None


def _names_a_site(row: list[str]) -> bool:
    return bool({"latitude", "lat"} & set(row) and {"longitude", "lon", "long"} & set(row))


def _as_csv(rows: Rows) -> str:
    """The file as it was published, where a spreadsheet has since saved it in its own way."""
    lines = (",".join(cell.replace(",", ".").replace('"', "") for cell in row).rstrip(",") for row in rows)
    return "\n".join(lines) + "\n"


def _columns(data: pd.DataFrame, names: dict[str, str] = _PVLIB_NAMES) -> dict[str, Any]:
    return {ours: data[theirs].to_numpy(dtype=float) for ours, theirs in names.items() if theirs in data}


def _times(start: Any, hours: Any = 0.0) -> list[Any]:
    seconds = (pd.Series(hours, index=range(len(start))) * 3600).round().to_numpy()
    moments = pd.DatetimeIndex(start).tz_localize(None) + pd.to_timedelta(seconds, unit="s")
    if moments.hasnans:
        raise ValueError("a row has no time")
    return list(moments.to_pydatetime())


def _epw(_: str, rows: Rows) -> Readings:
    text = _as_csv(rows)
    data, site = iotools.read_epw(io.StringIO(text))
    readings = Readings("EPW", [], _columns(data), rows[0][1], site["latitude"], site["longitude"], site["TZ"])
    if offset := _OFFSET_LINE.search(text):
        # PVGIS counts the hours in UTC, whatever zone its header names, and its offset runs from the hour's end.
        readings.times, readings.clock_offset = _times(data.index, 1 + float(offset[1])), 0
        readings.notes.append(f"Times follow the file's PVGIS offset of {offset[1]} h from UTC.")
    else:
        # The minute field is 0 in some hourly files and 60 in others, so a row's place in its hour is used instead.
        hours = data.groupby(level=0)
        readings.times = _times(data.index, (hours.cumcount().to_numpy() + 0.5) / hours.size().median())
    return readings


def _tmy3(_: str, rows: Rows) -> Readings:
    data, site = iotools.read_tmy3(io.StringIO(_as_csv(rows)))
    # pvlib's own index moves the last hour of a leap year's 28 February into March.
    days = pd.to_datetime(data["Date (MM/DD/YYYY)"], format="%m/%d/%Y")
    clock = data["Time (HH:MM)"].str.split(":", expand=True).astype(int)
    times = _times(days, (clock[0] + clock[1] / 60 - 0.5).to_numpy())
    return Readings("TMY3", times, _columns(data), rows[0][1], site["latitude"], site["longitude"], site["TZ"])


def _tmy2(text: str, _: Rows) -> Readings:
    header, *lines = filter(str.strip, text.split("\n"))
    parts = _TMY2_HEADER.fullmatch(header)
    assert parts
    with tempfile.TemporaryDirectory() as folder:
        # pvlib reads this format only from a path, and only with a station name of one word.
        path = Path(folder) / "site.tm2"
        path.write_text("\n".join([f" {parts[1]} STATION XX {parts[4]}", *lines]), encoding="ascii")
        data, site = iotools.read_tmy2(path)
    # pvlib dates every row in the first row's year.
    days = pd.to_datetime(data[["year", "month", "day"]].assign(year=data["year"] + 1900))
    columns = _columns(data, {"DNI": "DNI", "DHI": "DHI", "GHI": "GHI"})
    columns |= {"temperature": data["DryBulb"].to_numpy() / 10, "wind": data["Wspd"].to_numpy() / 10}
    times = _times(days, data["hour"].to_numpy() - 0.5)
    return Readings("TMY2", times, columns, parts[2], site["latitude"], site["longitude"], site["TZ"])


def _nsrdb(_: str, rows: Rows) -> Readings:
    site = {name.lower(): value for name, value in zip(rows[0], rows[1], strict=False) if value}

    def number(*names: str) -> float | None:
        return next((float(site[name].replace(",", ".")) for name in names if name in site), None)

    # SAM's files lack fields that pvlib wants, and India's half-hour zone would stop it. So it gets a bare header.
    positions = find_columns(rows[2])
    names = [name for name in ("year", "month", "day", "hour", *QUANTITIES) if name in positions]
    table = [["Latitude", "Longitude", "Time Zone", "Local Time Zone", "Elevation"], ["0"] * 5]
    table.append(["Minute", *(name if name in QUANTITIES else name.title() for name in names)])
    for row in rows[3:]:
        # SAM takes a row with no minute as the whole hour that it starts.
        minute = row[positions["minute"]] if "minute" in positions else "30"
        table.append([minute, *(row[positions[name]] or "NaN" for name in names)])
    data, _site = iotools.read_nsrdb_psm4(io.StringIO(_as_csv(table)), map_variables=False)
    return Readings(
        "NSRDB/SAM",
        _times(data.index),
        _columns(data, {name: name for name in QUANTITIES}),
        next((site[name] for name in ("city", "location id", "location") if site.get(name, "-") != "-"), ""),
        number("latitude", "lat"),
        number("longitude", "lon", "long"),
        number("local time zone", "time zone", "tz"),
        number("time zone", "tz"),
    )


def _pvgis_csv(_: str, rows: Rows) -> Readings:
    # pvlib reads exactly a year of rows, so a shorter file is padded for it.
    steps = [row for row in rows if re.fullmatch(r"\d{8}:\d{4}", row[0])]
    if len(steps) > PVGIS_ROWS:
        raise ValueError(f"it has more than a typical year's {PVGIS_ROWS} rows")
    padded = [*rows[: rows.index(steps[0])], *steps, *[steps[-1]] * (PVGIS_ROWS - len(steps))]
    data, about = iotools.read_pvgis_tmy(io.BytesIO(_as_csv(padded).encode()), "csv")
    return _pvgis(data[: len(steps)], about["inputs"], about["inputs"].get("irradiance time offset"))


def _pvgis_json(text: str, _: Rows) -> Readings:
    if "tmy_hourly" not in json.loads(text).get("outputs", {}):
        raise WeatherError("It is JSON, but not a PVGIS typical year. Download one of those, or save it as .csv.")
    data, about = iotools.read_pvgis_tmy(io.StringIO(text), "json")
    site = about["inputs"]["location"]
    return _pvgis(data, site, site.get("irradiance_time_offset"))


def _pvgis(data: pd.DataFrame, site: dict[str, Any], offset: float | None) -> Readings:
    notes = [f"Times follow the file's PVGIS offset of {offset:g} h from UTC."] if offset else []
    times = _times(data.index, offset or 0.0)
    return Readings("PVGIS", times, _columns(data), "", site["latitude"], site["longitude"], None, 0, notes)
