"""What the reports are built from: styles, inputs, tables and charts on a grid of equal cells."""

from xlsolar.reports.kit.book import Book, Report
from xlsolar.reports.kit.charts import Axis, Series, bar_chart, xy_chart
from xlsolar.reports.kit.inputs import Input
from xlsolar.reports.kit.sheet import Result, Sheet
from xlsolar.reports.kit.tables import Column, Table, Text

__all__ = [
    "Axis",
    "Book",
    "Column",
    "Input",
    "Report",
    "Result",
    "Series",
    "Sheet",
    "Table",
    "Text",
    "bar_chart",
    "xy_chart",
]
