"""Small workbooks for tests, with stored values and formulas in any of Excel's forms, read back by openpyxl."""

import io
import re
import zipfile
from typing import NamedTuple
from xml.sax.saxutils import escape

import openpyxl
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.workbook.defined_name import DefinedName

SHEET = "xl/worksheets/sheet1.xml"
RIM = "RIMANGLE(1200,0.8,14,300)"
RIM_ANGLE = 49.1073809  # the upper root of the rim-angle paper's example


class Stored(NamedTuple):
    """A formula with the value that the file holds for it."""

    text: str
    value: object = None
    attributes: str = ""
    spills: bool = False


def array(text, ref, value=None):
    return Stored(text, value, f't="array" ref="{ref}"')


def spill(text, ref, value=None):
    return array(text, ref, value)._replace(spills=True)


def _cell(address, content):
    if isinstance(content, str) and content.startswith("="):
        content = Stored(content)
    formula, value, marks = "", content, ""
    if isinstance(content, Stored):
        formula, value = f"<f {content.attributes}>{escape(content.text[1:])}</f>", content.value
        marks = ' cm="1"' * content.spills
    if isinstance(value, str):
        marks += ' t="e"' if value.startswith("#") else ' t="str"'
    elif isinstance(value, bool):
        marks, value = marks + ' t="b"', int(value)
    return f'<c r="{address}"{marks}>{formula}{"" if value is None else f"<v>{escape(str(value))}</v>"}</c>'


def _sheet_data(cells, hidden):
    rows = {}
    for address in sorted(cells, key=coordinate_to_tuple):
        rows.setdefault(coordinate_to_tuple(address)[0], []).append(_cell(address, cells[address]))
    return "".join(f'<row r="{r}" hidden="{int(r in hidden)}">{"".join(row)}</row>' for r, row in rows.items())


def workbook(cells, names=(), prepare=None, hidden=(), **other_sheets):
    """The bytes of a workbook whose first sheet is S. `prepare` may change the openpyxl workbook first."""
    book = openpyxl.Workbook()
    book.active.title = "S"
    book.calculation.fullCalcOnLoad = None
    for title in other_sheets:
        book.create_sheet(title)
    for name, text in dict(names).items():
        book.defined_names[name] = DefinedName(name, attr_text=text)
    if prepare:
        prepare(book)
    content = parts(saved(book))
    for number, sheet in enumerate([cells, *other_sheets.values()], 1):
        part = f"xl/worksheets/sheet{number}.xml"
        head, tail = re.split(r"<sheetData>.*</sheetData>|<sheetData ?/>", content[part].decode())
        content[part] = f"{head}<sheetData>{_sheet_data(sheet, hidden)}</sheetData>{tail}".encode()
    return packed(content)


def saved(book):
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def packed(content):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in content.items():
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def read(data, sheet="S", formulas=False):
    """The cells that are not empty, by address."""
    rows = openpyxl.load_workbook(io.BytesIO(data), data_only=not formulas)[sheet].iter_rows()
    return {cell.coordinate: cell.value for row in rows for cell in row if cell.value is not None}


def lines(findings):
    return list(map(str, findings))
