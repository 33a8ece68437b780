"""Bytes to rows of cells, whatever the encoding, the separator or the container."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from typing import Any

from xlsolar.weather.records import WeatherError

Rows = list[list[Any]]

MAX_BYTES = 300_000_000  # A year by the minute takes about a fifth of this, even unpacked from .xlsx.

# UTF-32's marks begin with UTF-16's, so they come first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    start = data[:400]
    if encoding == "utf-8-sig" and start.count(0) > len(start) / 3:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        # Only names and the degree sign depend on which legacy code page it is.
        text = data.decode("cp1252", errors="replace")
    text = text.rstrip("\x00\x1a").lstrip("\ufeff")
    if "\x00" in text:
        raise WeatherError("It is neither text nor an .xlsx workbook. Save it as .csv or .xlsx.")
    return re.sub(r"\r*\n|\r", "\n", text)


def split(text: str) -> Rows:
    """One row for each line. The separator is the one that most lines hold equally often."""
    text = re.sub(r'\A"?sep=."?\n', "\n", text)
    sample = [re.sub(r'"[^"]*"', "", line) for line in text.split("\n", 300)[:300] if line.strip()]

    def agreement(separator: str) -> int:
        counts = Counter(line.count(separator) for line in sample if separator in line)
        return max(counts.values(), default=0)

    # Decimal commas can be as regular as a separator, so any other that fits half as well wins over the comma.
    separator = max("\t;|", key=agreement)
    if 2 * agreement(separator) <= agreement(","):
        separator = ","
    try:
        lines = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        return [[cell.strip() for cell in row] for row in lines]
    except csv.Error as error:
        raise WeatherError(f"It is not a table: {error}. Check for a quotation mark that is not closed.") from None


def sheets(data: bytes) -> list[Rows]:
    """The values of each worksheet of an .xlsx file."""
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(entry.file_size for entry in archive.infolist())
        if unpacked <= MAX_BYTES:
            with warnings.catch_warnings(action="ignore"):
                workbook = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
                return [_values(sheet) for sheet in workbook.worksheets]
    except Exception:  # A damaged file can fail anywhere inside zipfile, the XML parser or openpyxl.
        raise WeatherError("It is not a whole .xlsx workbook. Unpack it, or save it again as .xlsx or .csv.") from None
    raise WeatherError(f"It unpacks to more than {MAX_BYTES // 10**6} MB. Keep one year of it.")


def _values(sheet: Any) -> Rows:
    sheet.reset_dimensions()  # Some loggers state a wrong size.
    return [
        ["" if cell is None else cell.strip() if isinstance(cell, str) else cell for cell in row]
        for row in sheet.iter_rows(values_only=True)
    ]
