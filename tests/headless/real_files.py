"""How many of Excel's own results come back once they are stripped from a file.

``python -m tests.headless.real_files FILE...`` lists the misses.
"""

import io
import math
import sys
import warnings
import zipfile
from pathlib import Path

import openpyxl
from lxml import etree
from openpyxl.utils import rows_from_range

from xlsolar.headless import recalculate


def stripped(data):
    """The file without the values of its formulas, and the cells of those formulas by sheet part."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            if name.startswith("xl/worksheets/sheet"):
                root = etree.fromstring(content)
                cells = {formula.getparent().get("r") for formula in root.iterfind(".//{*}c/{*}f")}
                for array in root.iterfind(".//{*}c/{*}f[@t='array']"):
                    cells.update(*rows_from_range(array.get("ref")))
                for cell in root.iter("{*}c"):
                    if cell.get("r") in cells:
                        cell[:] = cell.findall("{*}f")
                        cell.attrib.pop("t", None)
                content = etree.tostring(root)
            target.writestr(name, content)
    return result.getvalue()


def _load(data, **options):
    with warnings.catch_warnings(action="ignore"):
        return openpyxl.load_workbook(io.BytesIO(data), **options)


def compare(data):
    """The count of formula cells, and a line for each that differs from Excel's value. openpyxl reads both."""
    formulas, expected = _load(data), _load(data, data_only=True)
    actual = _load(recalculate(stripped(data)).data, data_only=True)
    total, misses = 0, []
    for sheet in formulas.worksheets:
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            total += 1
            excel, ours = (book[sheet.title][cell.coordinate].value for book in (expected, actual))
            if type(excel) in (int, float) and type(ours) in (int, float):
                same = math.isclose(excel, ours, rel_tol=1e-9, abs_tol=1e-12)
            else:
                same = type(excel) is type(ours) and excel == ours
            if not same:
                text = getattr(cell.value, "text", cell.value)
                misses.append(f"{sheet.title}!{cell.coordinate} {text}: Excel {excel!r}, xlsolar {ours!r}")
    return total, misses


if __name__ == "__main__":
    results = {path: compare(Path(path).read_bytes()) for path in sys.argv[1:]}
    for path, (total, misses) in results.items():
        print(f"{Path(path).name}: {total - len(misses)} of {total}", *misses, sep="\n    ")
    total, missed = sum(total for total, _ in results.values()), sum(len(misses) for _, misses in results.values())
    print(f"{total - missed} of {total} formula cells: {1 - missed / total:.2%}")
