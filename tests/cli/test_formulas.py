import os

import pytest
from click.testing import CliRunner

from tests.support import run_cli
from xlsolar.cli import commands
from xlsolar.functions import FUNCTIONS


def invoke(*arguments):
    return CliRunner().invoke(commands, arguments, catch_exceptions=False)


@pytest.mark.parametrize(
    ("formula", "start"),
    [
        ("=RIMANGLE(1200,0.8,14,300)", "49.1073809"),
        ("'=RIMANGLE(1200,0.8,14,300)'", "49.1073809"),
        ("=INTERCEPT(90,0.2,0,0)", "0.973941"),
        ("=INTERCEPT({3,5,7},{1,2,3})", "1\n"),
        ("=PTC_FOCAL_LENGTH({2;4},{0.25,0.5})", "1\t0.5\n4\t2\n"),
        ('=IFERROR(RIMANGLE(900,0.8,14,300),"none")', "none\n"),
        ("=1<2", "TRUE\n"),
    ],
)
def test_eval_prints_the_bare_result(formula, start):
    done = invoke("eval", formula)
    assert (done.exit_code, done.stderr) == (0, "")
    assert done.stdout.startswith(start)


def test_an_error_prints_its_code_and_sends_its_reason_to_standard_error():
    done = invoke("eval", "=RIMANGLE(900,0.8,14,300)")
    assert (done.exit_code, done.stdout) == (1, "#NUM!\n")
    assert "the lowest concentration within reach is 916.67" in done.stderr


def test_a_warning_leaves_the_result_and_the_status_alone():
    done = invoke("eval", "=FPC_TOP_LOSS(80,100,30,20,0.1,0.025)")
    assert done.exit_code == 0 and float(done.stdout) > 0
    assert done.stderr.startswith("Warning:")


def test_a_broken_formula_is_a_bad_call():
    assert invoke("eval", "=RIMANGLE(1200,").exit_code == 2


def test_functions_lists_all_and_explains_one():
    listed = invoke("functions").stdout
    assert all(name in listed for name in FUNCTIONS)
    assert "=RIMANGLE(1200,0.8,14,300)" in invoke("functions", "rimangle").stdout
    unknown = invoke("functions", "RIMANGEL")
    assert unknown.exit_code == 2 and 'Did you mean "RIMANGLE"?' in unknown.stderr


@pytest.mark.parametrize("code_page", ["cp437", "cp932", "ascii"])
def test_output_survives_a_legacy_code_page(code_page):
    options = {"env": os.environ | {"PYTHONIOENCODING": code_page}, "encoding": "latin-1"}
    done = run_cli("eval", '="σ ≤ 5 W/m² at 20 °C, 日本 🌞"', **options)
    assert (done.returncode, done.stderr) == (0, "")
    assert "5 W/m" in done.stdout
    assert run_cli("functions", **options).returncode == 0
