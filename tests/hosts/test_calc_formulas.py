"""Respelling the calls that Calc would misread."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlsolar.hosts.calc.inside.formulas import respell

NAMES = {"F": "F", "INTERCEPT": "INTERCEPT_FACTOR", "INTERCEPT_FACTOR": "INTERCEPT_FACTOR"}


@pytest.mark.parametrize(
    ("written", "respelt"),
    [
        ("=F(1;;3)", '=F(1;"";3)'),
        ("=F(;; )", '=F("";""; "")'),
        ("=f(IF(A1;;2);;{1;2|3;4})", '=f(IF(A1;;2);"";{1;2|3;4})'),
        ("=IF(F(1;);;F())", '=IF(F(1;"");;F())'),
        ("{=F((A1:A2);;$'a;;b'.A1)}", """{=F((A1:A2);"";$'a;;b'.A1)}"""),
        ("=[1]!F(1)+_xludf.f(1)", "=F(1)+F(1)"),
        ("='c:\\o''neil (a)\\xlsolar.xlam'!f(1)", "=F(1)"),
        ("=intercept(90;0.2;;0)", '=INTERCEPT_FACTOR(90;0.2;"";0)'),
        ("=solar.intercept(90;0.2)", "=INTERCEPT_FACTOR(90;0.2)"),
    ],
)
def test_respelt(written, respelt):
    assert respell(written, NAMES) == respelt


@pytest.mark.parametrize(
    "formula",
    [
        "=F()",
        '=F("a;;""b";2)&"F(;)"',
        "=MY_F(1;;3)+F.DIST(1;;3)+ΔF(;)",
        "=INTERCEPT({1;2;4};{1;2;3})",
        "=INTERCEPT(Table[[#Data];[y]];Table[[#Data];[x]])",
        "=[1]!G(1;;3)",
        "='c:\\other.xlam'!F(1)",
        "=F(1;;3",
    ],
)
def test_left_alone(formula):
    assert respell(formula, NAMES) == formula


@given(
    st.lists(st.sampled_from(["F(", "G(", "INTERCEPT(", "(", ")", ";", "{", "}", '"a;"', " ", "1", "+"])).map("".join)
)
def test_respelling_only_fills_in_and_is_done_once(formula):
    respelt = respell(formula, NAMES)
    assert respell(respelt, NAMES) == respelt
    assert respelt.replace('""', "").replace("_FACTOR", "") == formula.replace('""', "")
