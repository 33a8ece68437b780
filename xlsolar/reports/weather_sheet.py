"""The weather table as a sheet, with the names that the yield formulas use."""

from xlsolar.reports.kit import Book, Column, Input, Text
from xlsolar.weather import Weather

SITE_INPUTS = [
    Input.of("PTC_YIELD", "latitude", "Latitude (north positive)", None),
    Input.of("PTC_YIELD", "longitude", "Longitude (east positive)", None),
    Input.of("PTC_YIELD", "utc_offset", "UTC offset (east positive)", None),
]
PRINTED_ROWS = 48
_FORMATS = ("yyyy-mm-dd hh:mm", "0", "0", "0", "0.0", "0.0")


def add_weather_sheet(book: Book) -> None:
    """Defines `weather` (the table with its header), `latitude`, `longitude` and `utc_offset`."""
    weather = book.weather
    assert weather is not None
    sheet = book.sheet(
        "Weather",
        "Weather",
        "Local standard time; DNI, DHI and GHI in W/m²; temperature in °C; wind in m/s. "
        f"Only the first {PRINTED_ROWS} rows print.",
    )
    sheet.widths[1] = 18
    header, *rows = weather.table
    columns = [
        Column(name, name, cells, format)
        for name, cells, format in zip(header, zip(*rows, strict=True), _FORMATS, strict=True)
    ]
    table = sheet.table(4, 1, None, columns)
    sheet.name("weather", table.range("time", "wind", header=True))
    sheet.freeze_header(table)
    sheet.worksheet.print_area = f"A1:L{table.first_row + PRINTED_ROWS - 1}"

    row = sheet.inputs(6, 8, "Site", SITE_INPUTS)
    sheet.write(row - 1, 8, "Station", "label")
    sheet.write(row - 1, 9, Text(weather.station[:200]), "value", span=4)
    sheet.name("station", f"Weather!$I${row - 1}")
    row = sheet.paragraph(row + 1, 8, f"Format: {weather.format}, every {weather.step_hours * 60:g} minutes.", 5)
    for remark in (*weather.notes, *(f"Warning: {text}" for text in weather.warnings)):
        row = sheet.paragraph(row, 8, Text(remark), 5)


def weather_workbook(weather: Weather) -> bytes:
    book = Book("Weather", {given.name: getattr(weather, given.name) for given in SITE_INPUTS}, weather)
    add_weather_sheet(book)
    return book.to_bytes()
