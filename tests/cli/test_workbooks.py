import json

import pytest
from click.testing import CliRunner
from pytest import approx

from tests.headless.books import RIM_ANGLE, Stored, read, workbook
from tests.support import run_cli
from xlsolar.cli import commands

STALE = workbook({"A1": 1200, "B7": Stored("=RIMANGLE(conc,0.8,14,300)", 1)}, {"conc": "S!$A$1"})


@pytest.fixture
def book(tmp_path):
    (path := tmp_path / "mon modèle.xlsx").write_bytes(STALE)
    return path


def run(*arguments):
    return CliRunner().invoke(commands, list(map(str, arguments)), catch_exceptions=False)


def test_check_finds_what_recalc_then_mends(book):
    stale = run("check", book)
    assert stale.exit_code == 1 and "S!B7: The file holds 1, but the result is 49.10738" in stale.stdout
    assert book.read_bytes() == STALE
    assert run("recalc", book).stdout == f"{book}: 1 formula calculated, 1 value changed\n"
    assert read(book.read_bytes())["B7"] == approx(RIM_ANGLE)
    fresh = run("check", book)
    assert (fresh.exit_code, fresh.stdout) == (0, f"{book}: up to date\n")


def test_a_failed_formula_is_written_and_reported(book):
    result = run("recalc", book, "--set", "conc=900", "-o", output := book.with_name("out.xlsx"))
    assert result.exit_code == 1 and "S!B7: #NUM! concentration is 900" in result.stdout
    assert read(output.read_bytes())["B7"] == "#NUM!" and book.read_bytes() == STALE
    (record,) = json.loads(run("check", "--json", output).stdout)
    assert (record["ok"], record["stale"], record["failures"][0]["cells"]) == (False, [], ["S!B7"])


def test_values_go_to_a_copy(book):
    assert run("recalc", book, "--values").exit_code == 0
    assert read(book.with_name("mon modèle-values.xlsx").read_bytes(), formulas=True)["B7"] == approx(RIM_ANGLE)
    assert book.read_bytes() == STALE


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--set", "nope=1"], "The defined names are: conc"),
        (["--values", "-o", "."], "cannot replace the original"),
        (["-o", "book.xlsm"], "must end in .xlsx"),
        (["-o", "missing/book.xlsx"], "cannot be written"),
        (["other.xlsx", "-o", "one.xlsx"], "Give a folder"),
    ],
)
def test_a_bad_call_writes_nothing(book, monkeypatch, options, cause):
    monkeypatch.chdir(book.parent)
    result = run("recalc", book, *options)
    assert result.exit_code == 2 and cause in result.stderr
    assert list(book.parent.iterdir()) == [book] and book.read_bytes() == STALE


def test_one_bad_file_does_not_stop_the_others(book):
    book.with_name("cut.xlsx").write_bytes(STALE[:500])
    book.with_name("~$lock.xlsx").write_bytes(b"")
    result = run_cli("recalc", book.with_name("*.xlsx"), "-o", folder := book.with_name("out"))
    assert result.returncode == 2
    assert result.stderr.count("\n") == 1 and "cut.xlsx: The file is cut off" in result.stderr
    assert read((folder / book.name).read_bytes())["B7"] == approx(RIM_ANGLE)


def test_json_names_an_unreadable_file(tmp_path):
    result = run("check", "--json", tmp_path / "gone.xlsx")
    (record,) = json.loads(result.stdout)
    assert result.exit_code == 2 and not record["ok"] and "cannot be read" in record["error"]
