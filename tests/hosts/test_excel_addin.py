"""The add-in's VBA at work. This is pyOpenVBA's model of Excel, not Excel."""

import re
from pathlib import Path, PureWindowsPath

import pytest
from oletools.olevba import VBA_Parser
from pyopenvba import ExcelFile
from pyopenvba.apps.excel._model import Range
from pyopenvba.interpreter._parse import parse_module
from pyopenvba.interpreter._values import VBAErrorValue

from tests.hosts.examples import as_sent, every_function, expected, picked
from tests.hosts.excel_model import ExcelModel, parsable
from tests.hosts.windows_xlwings import windows_xlwings
from tests.support import cell
from xlsolar.functions import FUNCTIONS
from xlsolar.hosts.excel.addin import Target, build_addin, vba_modules

VENV = PureWindowsPath(r"C:\Users\Zoë O'Neil & Ωμέγα\太陽 100%")
TARGET = Target(VENV / "Scripts" / "python.exe", VENV, "0.37.8")
FIELD = (0.8, 14.0, 300.0)
RIM_ANGLE = pytest.approx(49.1073809)  # the rim-angle paper's example

# Excel's documented XlCVError values.
DIV0, VALUE, REF, NUM, NA, SPILL = map(VBAErrorValue, (2007, 2015, 2023, 2036, 2042, 2045))


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "xlsolar.xlam"
    path.write_bytes(build_addin(TARGET))
    return path


@pytest.fixture(scope="module")
def xlwings():
    with windows_xlwings() as module:
        yield module


@pytest.fixture
def excel(addin, xlwings, monkeypatch):
    return ExcelModel(addin, xlwings, monkeypatch)


def workbook(excel, **cells):
    book = excel.add_workbook()
    for place, content in cells.items():
        excel.sheet().set_value(place, content)
    book.saved = True
    return book


def test_olevba_reads_back_every_module(addin):
    parser = VBA_Parser(str(addin))
    found = {Path(name).stem: code.replace("\r\n", "\n") for *_, name, code in parser.extract_macros()}
    parser.close()
    for name, code in vba_modules(TARGET).items():
        assert found[name].endswith(code)


def test_the_project_is_sound_and_needs_no_reference(addin):
    with ExcelFile(addin) as file:
        assert file.validate() == []
        assert {reference.name for reference in file.references()} <= {"stdole", "Office"}
        for name in file.module_names():
            source = file.get_module(name)
            assert parse_module(parsable(source), name=name).name == name
            assert source.isascii()
            assert max(map(len, source.splitlines())) <= 1023


def test_the_same_target_gives_the_same_bytes(addin):
    assert build_addin(TARGET) == addin.read_bytes()


def test_the_dll_is_declared_as_xlwings_declares_it(xlwings):
    def declarations(source):
        found = re.findall(r'PtrSafe Function XLPyDLLActivateAuto Lib "(.*)" \((.*)\) As Long', source)
        return {(dll, *re.findall(r"(ByRef|ByVal) \w+ As (\w+)", arguments)) for dll, arguments in found}

    theirs = declarations(Path(xlwings.__file__).with_name("xlwings.bas").read_text(encoding="cp1252"))
    ours = vba_modules(Target(TARGET.python, VENV, xlwings.__version__))["XlSolarWindows"]
    assert declarations(ours) == theirs != set()


@every_function
def test_each_example(excel, function):
    for name in function.names:
        assert picked(function, excel.call(name, *as_sent(function.example.arguments))) == expected(function)


def test_the_short_name_is_qualified_by_its_module(excel):
    assert excel.interpreter.run("INTERCEPT", [90.0, 0.2], module="SOLAR") == pytest.approx(0.973941, abs=1e-6)


@pytest.mark.parametrize(
    ("call", "result"),
    [
        (("RIMANGLE", 900.0, *FIELD), NUM),
        (("RIMANGLE", "many", *FIELD), VALUE),
        (("RIMANGLE", True, *FIELD), VALUE),
        (("RIMANGLE", REF, *FIELD), REF),
        (("RIMANGLE", SPILL, *FIELD), SPILL),
        (("RIMANGLE", 1200, *FIELD), RIM_ANGLE),
        (("PTC_EFF", 0.0, 2.5, 0.3, 0.034, 6.5, 9.8, 0.8, 0.95), DIV0),
        (("PTC_EFF", 550.0, 2.5, 0.3, 0.034, 6.5, 9.8, 0.8, 0.95, None, 1.0), pytest.approx(0.75505, abs=5e-6)),
        (("RIMANGLE", [[1200.0], [900.0], [NA]], *FIELD), [[RIM_ANGLE], [NUM], [NA]]),
        (("RIMANGLE", [1200.0, 900.0], *FIELD), [[RIM_ANGLE, NUM]]),
        (("PTC_FOCAL_LENGTH", [[4.0], [8.0]], [[1.0, 0.5, 0.25]]), [[1, 2, 4], [4, 8, 16]]),
        (("SOLAR_WHY", "RIMANGLE", 1200.0, *FIELD, None), "OK"),
        (("SOLAR_WHY", "SOLAR_VERSION"), "OK"),
    ],
)
def test_errors_arrays_and_omissions(excel, call, result):
    assert excel.call(*call) == result


def test_ranges_arrive_as_plain_values(excel):
    workbook(excel, A1=1200, A3="=1/0", B1="12/31/2021")
    assert excel.evaluate('RIMANGLE(Range("A1:A3"), 0.8, 14, 300, Range("C1"))') == [[RIM_ANGLE], [VALUE], [DIV0]]
    assert excel.evaluate('RIMANGLE(Range("A:A"), 0.8, 14, 300)') == [[RIM_ANGLE], [VALUE], [DIV0]]
    assert excel.evaluate('RIMANGLE(Range("A1,A3"), 0.8, 14, 300)') == VALUE
    why = excel.evaluate('SOLAR_WHY("RIMANGLE", Range("B1"), Range("A1"), 14, 300)')
    assert why == cell("SOLAR_WHY", "RIMANGLE", 44561, 1200, 14, 300)
    assert excel.windows.server.calls[-1][2] == 44561


def test_every_function_and_argument_gets_its_help(excel):
    book = workbook(excel)
    excel.start()
    assert excel.described == {
        f"'xlsolar.xlam'!{'' if name == function.name else 'SOLAR.'}{name}": (
            function.summary,
            "Solar thermal",
            tuple(parameter.help for parameter in function.parameters),
        )
        for function in FUNCTIONS.values()
        for name in function.names
    }
    assert (excel.addins, excel.addin.saved, excel.workbook) == ({excel.addin}, True, book)
    assert excel.windows.starts == []


def test_the_wizard_calculates_only_cheap_functions(excel):
    excel.wizard_is_open = True
    for function in FUNCTIONS.values():
        if function.costly:
            assert excel.call(function.name, *as_sent(function.example.arguments)) == NA
    assert excel.windows.starts == []
    assert excel.call("RIMANGLE", 1200.0, *FIELD) == RIM_ANGLE


def test_one_python_serves_all_workbooks_from_any_folder(excel):
    for _ in range(2):
        workbook(excel)
        assert excel.call("RIMANGLE", 1200.0, *FIELD) == RIM_ANGLE
    command = """".\\python.exe" -E -P -c "import xlwings; xlwings.serve('$(CLSID)')\""""
    assert excel.windows.starts == [(str(VENV / "Scripts"), command)]
    assert excel.windows.folder == "C:\\Work"


def test_a_python_that_dies_is_started_again(excel):
    excel.call("SOLAR_VERSION")
    excel.windows.server.is_alive = False
    assert excel.call("RIMANGLE", 1200.0, *FIELD) == RIM_ANGLE
    assert (len(excel.windows.starts), excel.dialogs) == (2, [])


@pytest.mark.parametrize(
    ("missing", "failure", "cause"),
    [
        (VENV / "Scripts", "", f"This folder is gone: {VENV / 'Scripts'}"),
        (VENV / "xlwings.dll", "", f"xlwings.dll cannot be loaded from {VENV}"),
        ("", "Python process exited", "Python process exited"),
    ],
)
def test_a_python_that_cannot_start_gives_one_message(excel, missing, failure, cause):
    excel.windows.missing, excel.windows.start_failure = {str(missing)}, failure
    assert [excel.call("RIMANGLE", 1200.0, *FIELD) for _ in range(3)] == [NA] * 3
    [(_, message, *_)] = excel.dialogs
    assert cause in message
    assert "xlsolar doctor" in message
    assert len(excel.windows.starts) <= 1
    assert excel.windows.folder == "C:\\Work"


@pytest.fixture
def entered(monkeypatch):
    """The cells whose formulas the VBA writes."""
    places, write = [], Range.vba_set

    def record(cells, name, *arguments, **options):
        if name.lower().startswith("formula"):
            places.append(cells.vba_get("Address").replace("$", ""))
        write(cells, name, *arguments, **options)

    monkeypatch.setattr(Range, "vba_set", record)
    return places


def test_opening_a_workbook_enters_its_bare_calls_again(excel, entered, monkeypatch):
    formulas = {
        "A1": "=RIMANGLE(1200,0.8,14,300)",
        "A2": "=2*INDEX(rimangle_steps(1200,0.8,14,300),2,2)",
        "A3": "=SUM(1,2)",
        "C5": "=_xludf.SOLAR_VERSION()",
        "E1": '="RIMANGLE(1)"&MY_RIMANGLE(1)&INTERCEPT(G1:G3,H1:H3)',
    }
    book = workbook(excel, **formulas)
    # The model has no cells that call macros, and refuses to calculate them.
    monkeypatch.setattr(type(book.calculator), "value_of", lambda *_: 0.0)
    excel.add_module('Sub Block()\nRange("G1:G2").FormulaArray = "=RIMANGLE(H1:H2,0.8,14,300)"\nEnd Sub', name="Test")
    excel.run("Block")
    excel.add_named_range("installed", "=_xludf.SOLAR_VERSION()")
    book.saved = True
    entered.clear()
    excel.fire("excelEvents_WorkbookOpen", book)
    assert sorted(entered) == ["A1", "A2", "C5", "G1:G2"]
    assert excel.sheet().formula("C5") == excel.named_range("installed").refers_to == "=SOLAR_VERSION()"
    assert excel.sheet().formula("A1") == formulas["A1"]
    assert book.saved
    assert excel.evaluate("Application.EnableEvents And Application.Calculation = xlCalculationAutomatic")


def test_a_workbook_that_opened_with_excel_is_bound_too(excel, entered):
    workbook(excel, B2="=RIMANGLE(1200,0.8,14,300)")
    excel.start()
    assert entered == ["B2"]


def test_a_link_to_another_copy_is_repointed(excel, entered):
    book = workbook(excel, A1="=RIMANGLE(1200,0.8,14,300)")
    others = ["D:\\prices.xlsx", "D:\\my-xlsolar.xlam"]
    excel.links[book] = ["D:\\Users\\Ωμέγα\\XLSTART\\XLSolar.xlam", *others]
    excel.fire("excelEvents_WorkbookOpen", book)
    assert excel.links[book] == [excel.evaluate("ThisWorkbook.FullName"), *others]
    assert entered == []


@pytest.mark.parametrize("cells", [{}, {"A1": 3, "A2": "=A1*2", "A3": "RIMANGLE(1)"}])
def test_an_unrelated_workbook_is_left_alone(excel, entered, cells):
    book = workbook(excel, **cells)
    excel.fire("excelEvents_WorkbookOpen", book)
    assert (entered, book.saved, excel.windows.starts) == ([], True, [])
