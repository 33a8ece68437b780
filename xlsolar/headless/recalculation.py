"""Recalculating one workbook, in memory or as a file."""

import gc
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from xlsolar.files import write_atomically
from xlsolar.headless.book import Area
from xlsolar.headless.calculation import Calculation
from xlsolar.headless.findings import Finding, failures_and_warnings, stale_cells
from xlsolar.headless.formula.compiler import A1
from xlsolar.headless.formula.templates import Template
from xlsolar.headless.formula.values import areas_of
from xlsolar.headless.limits import MAX_ARRAY_CELLS, MAX_UNPACKED_BYTES, Unsupported, WorkbookError
from xlsolar.headless.rewriting import Freezer, rename_intercepts
from xlsolar.headless.settings import apply_settings
from xlsolar.headless.xlsx.charts import update_charts
from xlsolar.headless.xlsx.reading import Document
from xlsolar.headless.xlsx.writing import trust_stored_values, write_name, write_values

FilePath = str | os.PathLike[str]


@dataclass(frozen=True)
class Recalculation:
    data: bytes = field(repr=False)  # the new workbook
    failures: list[Finding]
    warnings: list[Finding]
    calculated: int  # formulas
    changed: int  # cells


@dataclass(frozen=True)
class Check:
    stale: list[Finding]
    failures: list[Finding]
    warnings: list[Finding]

    @property
    def ok(self) -> bool:
        return not self.stale and not self.failures


def recalculate(data: bytes, settings: Mapping[str, object] | None = None, *, values: bool = False) -> Recalculation:
    """Recalculate an .xlsx or .xlsm file's bytes. The same input gives the same bytes.

    `settings` maps defined names, or addresses such as ``Sheet!A1``, to new values. `values` replaces xlsolar's calls
    by their results. Raises WorkbookError for an unreadable file or a bad setting.
    """
    with _no_garbage_collection():
        document = Document(data)
        book = document.book
        redefined = apply_settings(document, settings or {})
        for name in redefined:
            write_name(document, name)
        rename_intercepts(document)
        calculation = Calculation(book, redefined)
        calculation.run()
        failures, warnings = failures_and_warnings(calculation)

        write_values(document)
        changed = sum(len(sheet.before) for sheet in book.sheets.values())
        if changed or book.asks_full_calculation:
            update_charts(document, lambda text: _charted_cells(calculation, text))
        surveys = map(calculation.surveyor.of, calculation.calculated)
        if book.asks_full_calculation and not calculation.gaps and any(survey.calls_ours for survey in surveys):
            trust_stored_values(document)
        if values:
            Freezer(document, calculation).freeze()
        calculated = len(calculation.calculated) - len(calculation.gaps)
        return Recalculation(document.package.to_bytes(), failures, warnings, calculated, changed)


def recalc(
    path: FilePath,
    output: FilePath | None = None,
    settings: Mapping[str, object] | None = None,
    *,
    values: bool = False,
) -> Recalculation:
    """Recalculate a workbook file, in place or into `output`. See `recalculate`.

    With `values` the original is never replaced: `output` defaults to ``NAME-values.xlsx`` beside it.
    """
    source = Path(path)
    target = Path(output) if output else default_output(source, values)
    data = _read(source)
    in_place = target.exists() and target.samefile(source)
    if values and in_place:
        raise WorkbookError("A copy with values cannot replace the original, whose formulas would be lost.")
    if target.suffix.lower() != source.suffix.lower() and source.suffix.lower() in (".xlsx", ".xlsm"):
        raise WorkbookError(f"{target.name} must end in {source.suffix} like the original, or Excel will not open it.")
    result = recalculate(data, settings, values=values)
    if not in_place or result.data != data:
        _write(target, result.data)
    return result


def check(path: FilePath) -> Check:
    """List a workbook's stale and failed cells, and change nothing. Raises WorkbookError for an unreadable file."""
    with _no_garbage_collection():
        calculation = Calculation(Document(_read(Path(path))).book)
        calculation.run()
        return Check(stale_cells(calculation.book), *failures_and_warnings(calculation))


def default_output(source: Path, values: bool) -> Path:
    return source.parent / f"{source.stem}-values{source.suffix}" if values else source


def _read(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise WorkbookError("This is a folder or a device, not a workbook.")
        if path.stat().st_size > MAX_UNPACKED_BYTES:
            raise WorkbookError(f"The file is larger than the limit of {MAX_UNPACKED_BYTES / 1e6:,.0f} MB.")
        return path.read_bytes()
    except OSError as error:
        raise WorkbookError(f"The file cannot be read: {error.strerror}.") from None


def _write(path: Path, data: bytes) -> None:
    try:
        if path.exists() and not os.access(path, os.W_OK):
            raise WorkbookError(f"{path} is read-only, and is unchanged.")
        write_atomically(path, data)
    except OSError as error:
        hint = " If it is open in Excel, close it." if isinstance(error, PermissionError) else ""
        raise WorkbookError(f"{path} cannot be written, and is unchanged: {error.strerror}.{hint}") from None


def _charted_cells(calculation: Calculation, text: str) -> list[Area]:
    context = calculation.context
    with suppress(Unsupported, RecursionError):
        value = calculation.interpreter.run(next(iter(context.book.sheets.values())), A1, Template(text, A1), True)
        areas = list(map(context.trimmed, areas_of(value)))
        if sum(area.size for area in areas) <= MAX_ARRAY_CELLS:
            return areas
    return []


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """A workbook is millions of objects that all stay alive, and searching them for garbage doubles the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
