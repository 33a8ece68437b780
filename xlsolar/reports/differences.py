"""What differs between a stored report and a fresh one."""

import io
import math
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from lxml import etree
from openpyxl import load_workbook

from xlsolar.reports.building import ReportError

# Maths libraries differ in their last bits, and a search for a minimum turns 1e-16 into about 1e-8.
RELATIVE_TOLERANCE = 1e-7
ABSOLUTE_TOLERANCE = 1e-9

Contents = dict[tuple[str, str], Any]


def differences(stored: bytes, fresh: bytes) -> list[str]:
    """A line for each formula, value, defined name or chart series that differs. Styles are not compared."""
    try:
        old = _contents(stored)
    except Exception:  # A damaged file can fail anywhere inside zipfile, the XML parser or openpyxl.
        raise ReportError("It is not a readable .xlsx workbook.") from None
    new = _contents(fresh)
    return [
        f"{place}: the {what} is {_shown(old.get((place, what)))}, but should be {_shown(new.get((place, what)))}"
        for place, what in new | old
        if not _same(old.get((place, what)), new.get((place, what)))
    ]


def _contents(data: bytes) -> Contents:
    contents: Contents = {}
    with warnings.catch_warnings(action="ignore"):
        for what in ("formula", "value"):
            workbook = load_workbook(io.BytesIO(data), read_only=True, data_only=what == "value", keep_links=False)
            for sheet in workbook.worksheets:
                for row in sheet.iter_rows():
                    for cell in row:
                        if cell.value not in (None, "") and (what == "value" or cell.data_type == "f"):
                            contents[f"{sheet.title}!{cell.coordinate}", what] = getattr(cell.value, "text", cell.value)
    contents |= {(name, "defined name"): defined.attr_text for name, defined in workbook.defined_names.items()}
    return contents | dict(_chart_points(data))


def _chart_points(data: bytes) -> Iterator[tuple[tuple[str, str], Any]]:
    parser = etree.XMLParser(resolve_entities=False)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for part in archive.namelist():
            if part.startswith("xl/charts/chart"):
                for reference in etree.fromstring(archive.read(part), parser).iter("{*}numRef"):
                    place = f"{part.removeprefix('xl/charts/').removesuffix('.xml')} of {reference.findtext('{*}f')}"
                    for point in reference.iter("{*}pt"):
                        text = point.findtext("{*}v") or ""
                        yield (
                            (place, f"point {int(point.get('idx')) + 1}"),
                            text if text.startswith("#") else float(text),
                        )


def _same(old: Any, new: Any) -> bool:
    if type(old) in (int, float) and type(new) in (int, float):
        return math.isclose(old, new, rel_tol=RELATIVE_TOLERANCE, abs_tol=ABSOLUTE_TOLERANCE)
    return type(old) is type(new) and bool(old == new)


def _shown(content: Any) -> str:
    return "absent" if content is None else str(content)
