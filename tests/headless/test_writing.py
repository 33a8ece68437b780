"""What changes in the file: settings, values, charts, and formulas turned into values."""

import io
from datetime import date

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.chart import LineChart, Reference
from openpyxl.utils.escape import unescape
from pytest import approx

from tests.headless.books import RIM, RIM_ANGLE, SHEET, Stored, packed, parts, read, saved, spill, workbook
from xlsolar.headless import WorkbookError, recalculate

NAMES = {"conc": "S!$A$1", "cover": "0.8", "both": "S!$A$1:$A$2"}
MODEL = workbook({"A1": 1500, "B1": "=RIMANGLE(conc,cover,14,300)"}, NAMES, **{"My's sheet": {}})


@pytest.mark.parametrize("label", ["conc", "CONC", "S!A1", "s!$a$1", "'S'!A1"])
def test_a_setting_takes_a_name_or_an_address(label):
    assert read(recalculate(MODEL, {label: "1200"}).data) == approx({"A1": 1200, "B1": RIM_ANGLE})


@pytest.mark.parametrize(
    ("given_value", "stored"),
    [
        ("80%", 0.8),
        ("0,8", 0.8),
        ("true", True),
        ("'12", "12"),
        ("2024-03-05", 45356),
        (date(2024, 3, 5), 45356),
        (" a<b", " a<b"),
    ],
)
def test_a_setting_is_read_as_if_typed(given_value, stored):
    assert read(recalculate(MODEL, {"'My''s sheet'!C3": given_value}).data, "My's sheet") == {"C3": stored}


def test_text_never_becomes_a_formula():
    sheet = openpyxl.load_workbook(io.BytesIO(recalculate(MODEL, {"S!D4": "=1+1"}).data))["S"]
    assert (sheet["D4"].value, sheet["D4"].data_type) == ("=1+1", "s")


def test_a_constant_name_can_be_set():
    data = workbook({"A1": Stored('=word&"!"', "old!")}, {"word": '"old"'})
    assert read(recalculate(data, {"word": 'a"&B1&"'}).data) == {"A1": 'a"&B1&"!'}


@given(st.text(min_size=1).filter(lambda text: "_x" not in text))
def test_any_text_survives_in_a_cell_and_in_a_result(text):
    result = read(recalculate(workbook({"B1": '=A1&"."'}), {"S!A1": "'" + text}).data)
    assert [unescape(result["A1"]), unescape(result["B1"])] == [text, text + "."]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"conk": 1}, 'Did you mean "conc"\\? The defined names are: both, conc, cover'),
        ({"T!A1": 1}, "no sheet T. The sheets are: S, My's sheet"),
        ({"S!B1": 1}, "holds a formula"),
        ({"both": 1}, "only one fixed cell"),
        ({"conc": "1,200"}, "could mean 1200 or 1.200"),
        ({"conc": float("nan")}, "finite"),
        ({"conc": [1, 2]}, "holds a list"),
        ({"conc": "2024-13-01"}, "no date"),
    ],
)
def test_a_bad_setting_names_the_cause(settings, cause):
    with pytest.raises(WorkbookError, match=cause):
        recalculate(MODEL, settings)


def test_only_the_changed_sheet_is_rewritten():
    before, after = parts(MODEL), parts(recalculate(MODEL).data)
    assert list(before) == list(after) and [name for name in before if before[name] != after[name]] == [SHEET]


def test_cells_and_rows_without_addresses_are_read():
    content = parts(workbook({"A1": 2, "B1": "=A1*3", "A2": "=B1+1"}))
    for address in (b"A1", b"B1", b"A2", b"1", b"2"):
        content[SHEET] = content[SHEET].replace(b' r="%s"' % address, b"")
    assert read(recalculate(packed(content), {"S!A1": 5}).data) == {"A1": 5, "B1": 15, "A2": 16}


def test_intercept_is_stored_under_the_name_that_excel_accepts():
    cells = {"A1": '=intercept(90,0.2,0)&"INTERCEPT(1,2,3)"', "A2": "=INTERCEPT({1,2},{1,3})+SOLAR.INTERCEPT(90,0.2)"}
    data = recalculate(workbook(cells, {"share": "INTERCEPT(90,0.2,0,0)"})).data
    assert read(data, formulas=True) == cells | {"A1": '=INTERCEPT_FACTOR(90,0.2,0)&"INTERCEPT(1,2,3)"'}
    assert b">INTERCEPT_FACTOR(90,0.2,0,0)<" in parts(data)["xl/workbook.xml"]


def charted():
    book = openpyxl.Workbook()
    sheet = book.active
    for row in [(1200, '="C = "&A1'), ("one", "=RIMANGLE(A1,0.8,14,300)"), ("two", "=NA()"), ("three", "=A1/2")]:
        sheet.append(row)
    chart = LineChart()
    chart.add_data(Reference(sheet, 2, 1, 2, 4), titles_from_data=True)
    chart.set_categories(Reference(sheet, 1, 2, 1, 4))
    sheet.add_chart(chart)
    return saved(book)


def cached_points(data):
    (series,) = openpyxl.load_workbook(io.BytesIO(data)).active._charts[0].series
    caches = series.tx.strRef.strCache, series.cat.strRef.strCache, series.val.numRef.numCache
    return [{point.idx: point.v for point in cache.pt} for cache in caches]


def test_chart_caches_are_made_and_then_kept_up_to_date():
    first = recalculate(charted()).data
    title, categories, points = cached_points(first)
    assert (title, categories) == ({0: "C = 1200"}, {0: "one", 1: "two", 2: "three"})
    assert {index: float(text) for index, text in points.items()} == approx({0: RIM_ANGLE, 2: 600})
    title, _, points = cached_points(recalculate(first, {"Sheet!A1": 1500}).data)
    assert (title[0], points[2]) == ("C = 1500", 750)


def test_excel_is_not_asked_to_recalculate_a_complete_workbook():
    assert b"fullCalcOnLoad" in parts(charted())["xl/workbook.xml"]
    assert b'<calcPr calcId="191029"/>' in parts(recalculate(charted()).data)["xl/workbook.xml"]


def test_values_replace_our_calls_and_nothing_else():
    cells = {
        "A1": 2,
        "B1": f"={RIM}",
        "B2": "=B1*A1",
        "B3": Stored(f"=A1*{RIM}", None, 't="shared" si="0" ref="B3:B4"'),
        "B4": Stored("=", None, 't="shared" si="0"'),
        "B5": "=INDEX(RIMANGLE_STEPS(1200,0.8,14,300),A1,1)",
        "B6": '=SOLAR_WHY("RIMANGLE",1200,0.8,14,300)',
        "B7": "=A1+angle",
        "D1": spill("=RIMANGLE({1200;1200},0.8,14,300)", "D1"),
        "E1": "=SUM(_xlfn.ANCHORARRAY(D1))",
    }
    data = workbook(cells, {"angle": RIM})
    live, frozen = recalculate(data).data, recalculate(data, values=True).data
    angle = read(live)["B1"]
    assert read(frozen) == read(live)
    assert {place: text for place, text in read(frozen, formulas=True).items() if str(text).startswith("=")} == {
        "E1": "=SUM(S!D1:D2)",
        "B2": "=B1*A1",
        "B3": f"=A1*{angle}",
        "B4": f"=A2*{angle}",
        "B7": f"=A1+{angle}",
    }
    assert not any(b"RIMANGLE" in part for part in parts(frozen).values())
