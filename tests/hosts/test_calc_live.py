"""The formulas in a real LibreOffice."""

import io
import os
import signal

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from tests.hosts.examples import every_function, expected
from tests.hosts.office import Scratch
from xlsolar.reports import REPORTS, build_report

RIM_ANGLE = pytest.approx(49.1073809)  # the rim-angle paper's example
TROUGH = "550,2.5,0.3,0.034,6.5,9.8,0.8,0.95"
EFFICIENCY = pytest.approx(0.75505, abs=5e-6)  # the trough paper's table 4.2
INTERCEPT = pytest.approx(0.973941, abs=1e-6)

INPUTS = {"H1": 1200, "H2": 900, "H3": None, "H4": "=1/0", "H5": "80%"}
CASES = {
    "=RIMANGLE(H1,H5,14,300)": RIM_ANGLE,
    "=rimangle(1200,0.8,14,300,H3)": RIM_ANGLE,
    "=RIMANGLE(H3,0.8,14,300)": "#VALUE!",
    "=RIMANGLE(1200,0.8)": "#VALUE!",
    '=RIMANGLE(1200,0.8,14,300,"upper",1)': "#VALUE!",
    "=RIMANGLE(H2,0.8,14,300)": "#NUM!",
    "=RIMANGLE(H4,0.8,14,300)": "#DIV/0!",
    "=IFERROR(RIMANGLE(H2,0.8,14,300),7)": 7,
    "=PTC_EFF(0,2.5,0.3,0.034,6.5,9.8,0.8,0.95)": "#DIV/0!",
    "=INDEX(PTC_FOCAL_LENGTH({4;8;12},{1;2}),3,1)": "#N/A",
    f"=PTC_EFF({TROUGH},,1)": EFFICIENCY,
    f"=PTC_EFF({TROUGH},H3,)": EFFICIENCY,
    f"=PTC_EFF({TROUGH},1,1,,1,0)": pytest.approx(0.75505 - 0.76, abs=5e-6),
    f'=SOLAR_WHY("PTC_EFF",{TROUGH},,,"round",1,1)': "OK",
    '=ISNUMBER(SEARCH("Ωμέγα",SOLAR_WHY("RIMANGLE","Ωμέγα",0.8,14,300)))*1': 1,
    "=SOLAR.INTERCEPT(90,0.2)": INTERCEPT,
    "=INTERCEPT(90,0.2,0,0)": INTERCEPT,
    "=INTERCEPT({3,5,7},{1,2,3})": pytest.approx(1),
    "=[1]!RIMANGLE(1200,0.8,14,300)": RIM_ANGLE,
    "=_xludf.RIMANGLE(1200,0.8,14,300)": RIM_ANGLE,
    "=efficiency": EFFICIENCY,
}


@pytest.fixture(scope="module")
def calc(tmp_path_factory):
    scratch = Scratch(tmp_path_factory.mktemp("calc"))
    assert scratch.xlsolar("install").exit_code == 0
    with scratch.running() as office:
        yield office


def write(path, cells, protected=False):
    book = openpyxl.Workbook()
    book.active.protection.sheet = protected
    for place, content in cells.items():
        book.active[place] = content
    book.defined_names["efficiency"] = DefinedName("efficiency", attr_text=f"PTC_EFF({TROUGH},,1)")
    book.save(path)
    return str(path)


@pytest.mark.parametrize("read_only", [False, True])
def test_blanks_omissions_errors_and_spellings_in_a_file(calc, tmp_path, read_only):
    cells = INPUTS | {f"A{row}": formula for row, formula in enumerate(CASES, 1)}
    calc.open(write(tmp_path / "cases.xlsx", cells), read_only)
    assert {formula: calc.value(f"A{row}") for row, formula in enumerate(CASES, 1)} == CASES
    assert not calc.is_modified()
    assert not calc.take_complaint()


def test_a_skipped_argument_in_a_protected_cell_is_not_misread_in_silence(calc, tmp_path):
    calc.open(write(tmp_path / "locked.xlsx", {"A1": f"=PTC_EFF({TROUGH},,1)"}, protected=True))
    assert calc.take_complaint()


def test_ranges_and_array_results(calc, tmp_path):
    arrays = {
        "A1:A3": "=RIMANGLE(H1:H3,0.8,14,300,)",
        "A5:C6": "=PTC_FOCAL_LENGTH({4;8},{1,0.5,0.25})",
        "A8:B8": "=RIMANGLE(CHOOSE({1,2},1200,NA()),0.8,14,300)",
    }
    cells = {place[:2]: ArrayFormula(place, formula) for place, formula in arrays.items()}
    calc.open(write(tmp_path / "arrays.xlsx", INPUTS | cells))
    assert calc.values("A1:A3") == [[RIM_ANGLE], ["#NUM!"], ["#VALUE!"]]
    assert calc.values("A5:C6") == [[1, 2, 4], [4, 8, 16]]
    assert calc.values("A8:B8") == [[RIM_ANGLE, "#N/A"]]


@every_function
def test_each_example(calc, function, tmp_path):
    calc.open(write(tmp_path / "example.xlsx", {"A1": function.example.formula(function.name)}))
    assert calc.value("A1") == expected(function)


def test_a_typed_formula_may_skip_an_argument_and_is_undone_in_one_step(calc):
    calc.open()
    calc.type("A1", "=1+1")
    calc.type("A1", f"=PTC_EFF({TROUGH},,1)")
    assert calc.value("A1") == EFFICIENCY
    calc.dispatch(".uno:Undo")
    assert calc.formula("A1") == "=1+1"
    calc.dispatch(".uno:Redo")
    assert calc.value("A1") == EFFICIENCY


def test_a_file_that_calc_saves_keeps_bare_names_and_other_cells(calc, tmp_path):
    cells = {"A1": "=RIMANGLE(1200,0.8,14,300)", "A2": "=IF(A1,,2)", "A3": "RIMANGLE(1;;2)"}
    calc.open(write(tmp_path / "before.xlsx", cells))
    calc.save_as_xlsx(str(tmp_path / "after.xlsx"))
    saved = openpyxl.load_workbook(tmp_path / "after.xlsx").active
    assert (saved["A1"].value, saved["A3"].value) == (cells["A1"], cells["A3"])
    assert calc.formula("A2") == "=IF(A1;;2)"
    assert openpyxl.load_workbook(tmp_path / "after.xlsx", data_only=True).active["A1"].value == RIM_ANGLE


def test_one_python_serves_and_is_started_again(calc):
    calc.open()
    calc.type("A1", "=RIMANGLE(1200,0.8,14,300)")
    [first] = calc.workers()
    os.kill(first, signal.SIGKILL)
    calc.recalculate()
    assert calc.value("A1") == RIM_ANGLE
    assert len(calc.workers()) == 1
    assert not calc.take_complaint()


def stored_values(data):
    book = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
    return {
        (sheet.title, cell.row, cell.column): as_calc_shows(cell.value)
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if cell.value not in (None, "")
    }


def as_calc_shows(value):
    if hasattr(value, "year") or hasattr(value, "hour"):
        value = openpyxl.utils.datetime.to_excel(value)
    # Calc sums in another order, and a residual near zero has few digits.
    return value if isinstance(value, str) else pytest.approx(float(value), rel=1e-9, abs=1e-9)


@pytest.mark.parametrize("name", REPORTS)
def test_a_report_with_changed_inputs_equals_headless_mode(calc, name, tmp_path):
    path, trial = tmp_path / f"{name}.xlsx", REPORTS[name].trial
    path.write_bytes(build_report(name).data)
    calc.open(str(path))
    for input_name, value in trial.items():
        calc.put(input_name, [[value]])
    calc.recalculate()
    shown = {
        (sheet, row, column): value
        for sheet, rows in calc.sheets().items()
        for row, cells in enumerate(rows, 1)
        for column, value in enumerate(cells, 1)
        if value != ""
    }
    headless = stored_values(build_report(name, trial).data)
    differences = {
        place: (shown.get(place), headless.get(place))
        for place in shown.keys() | headless.keys()
        if shown.get(place) != headless.get(place)
    }
    assert differences == {}
    if name == "functions":
        assert calc.value("verdict") == "PASS"
