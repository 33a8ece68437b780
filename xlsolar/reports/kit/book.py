"""A report's definition, and the workbook that it fills."""

import io
import zipfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from openpyxl import Workbook
from openpyxl.writer.excel import ExcelWriter

from xlsolar.reports.kit.inputs import Input, Value
from xlsolar.reports.kit.sheet import COLUMNS, Sheet
from xlsolar.reports.kit.styles import named_styles
from xlsolar.reports.kit.tables import Column, Text
from xlsolar.weather import Weather

# No clock is read, so that two runs give the same bytes.
FIXED_TIME = datetime(2000, 1, 1)


class Book:
    """`values` holds each input's value by name; `weather` is there for the reports that ask for it."""

    def __init__(self, title: str, values: Mapping[str, Value], weather: Weather | None = None) -> None:
        self.title = title
        self.values = values
        self.weather = weather
        self._sheets: list[Sheet] = []
        self._workbook = Workbook()
        self._workbook.remove(self._workbook.active)
        for style in named_styles():
            self._workbook.add_named_style(style)
        properties = self._workbook.properties
        properties.title, properties.creator = title, "xlsolar"
        properties.created = properties.modified = FIXED_TIME

    def sheet(self, name: str, title: str, subtitle: str) -> Sheet:
        """A new sheet, after the others."""
        self._sheets.append(Sheet(self._workbook.create_sheet(name), title, subtitle, self.values))
        return self._sheets[-1]

    def summary(self, subtitle: str) -> Sheet:
        return self.sheet("Summary", self.title, subtitle)

    def chart_data(self) -> Sheet:
        return self.sheet("Chart data", "Chart data", "The points that the charts draw. They follow the inputs.")

    def method(self, sections: Mapping[str, Sequence[tuple[str, str]]]) -> None:
        """The last sheet: equations, assumptions and credits, as (topic, text) rows under headings."""
        sheet = self.sheet("Method", "Method", "Equations, assumptions and credits.")
        row = 4
        for heading, entries in sections.items():
            topics, texts = ([Text(entry[part]) for entry in entries] for part in (0, 1))
            columns = [
                Column("topic", heading, topics, style="text", span=3),
                Column("text", "", texts, style="text", span=COLUMNS - 3),
            ]
            row = sheet.table(row, 1, None, columns).next_row
        sheet.paragraph(
            row,
            1,
            "Blue figures on yellow are inputs, and grey ones are published. Every result is a formula, with its value "
            "stored in the file. To recalculate, install the xlsolar add-in or run: xlsolar recalc FILE",
            COLUMNS,
        )

    def to_bytes(self) -> bytes:
        """The workbook with its formulas, and no results yet."""
        for sheet in self._sheets:
            sheet.finish()
        written, repacked = io.BytesIO(), io.BytesIO()
        ExcelWriter(self._workbook, zipfile.ZipFile(written, "w")).save()
        with zipfile.ZipFile(written) as source, zipfile.ZipFile(repacked, "w") as target:
            for name in source.namelist():
                entry = zipfile.ZipInfo(name, FIXED_TIME.timetuple()[:6])
                target.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
        return repacked.getvalue()


@dataclass(frozen=True)
class Report:
    """`trial` holds other valid inputs, with which tests prove that the workbook is live.

    The warnings of `explained_sheet` come from its fixed inputs. The sheet explains them, so they are not reported.
    """

    name: str
    title: str
    inputs: Sequence[Input]
    trial: Mapping[str, Value]
    fill: Callable[[Book], None]
    uses_weather: bool = False
    explained_sheet: str | None = None
