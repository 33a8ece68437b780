"""The report workbooks: built by openpyxl with live formulas, then given their results by the headless engine."""

from xlsolar.reports.building import REPORTS, ReportError, build_report, settings_for_each
from xlsolar.reports.differences import differences
from xlsolar.reports.weather_sheet import weather_workbook

__all__ = ["REPORTS", "ReportError", "build_report", "differences", "settings_for_each", "weather_workbook"]
