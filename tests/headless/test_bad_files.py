"""Files that cannot be read or written: a sentence that names the cause, and the original whole."""

import errno
import os
import re
import subprocess
import sys
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlsolar
from tests.headless.books import RIM, SHEET, Stored, array, packed, parts, spill, workbook
from tests.headless.test_writing import charted
from xlsolar.headless import WorkbookError, recalculate
from xlsolar.headless.batch import run_jobs

GOOD = workbook(
    {
        "A1": 1,
        "B1": f"={RIM}",
        "C1": spill("=A1:A2+n", "C1:C2"),
        "A2": "x",
        "B2": Stored("=B1", 1, 't="shared" si="0"'),
    },
    {"n": "S!$A$1"},
)
OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504)


def changed(part, old, new):
    content = parts(GOOD)
    assert old in content[part]
    return packed(content | {part: content[part].replace(old, new, 1)})


BAD_FILES = {
    "empty": b"",
    "not an .xlsx": b"time,DNI\n",
    r"\.xls\)": OLE,
    "encrypted": OLE + "EncryptedPackage".encode("utf-16-le"),
    r"\.ods": packed({"mimetype": b"application/vnd.oasis.opendocument.spreadsheet"}),
    r"\.xlsb": changed("_rels/.rels", b"workbook.xml", b"workbook.bin"),
    "zip archive is not": packed({"notes.txt": b""}),
    "cut off": GOOD[: len(GOOD) // 2],
    "sheet1.xml is missing": packed({name: part for name, part in parts(GOOD).items() if name != SHEET}),
    "not valid XML": changed(SHEET, b"</row>", b""),
    "DOCTYPE": changed(SHEET, b"<worksheet", b'<!DOCTYPE w [<!ENTITY e "1">]><worksheet'),
    "damaged in the sheet S": changed(SHEET, b"<v>1<", b"<v>one<"),
    "no address in row 1": changed(SHEET, b'r="A1"', b'r="A7"'),
    "past the limit": workbook({"A1": array("=1", "A1:XFD1048576")}),
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_an_unreadable_file_gets_its_cause(cause):
    with pytest.raises(WorkbookError, match=cause):
        recalculate(BAD_FILES[cause])


@pytest.mark.parametrize(
    "limit", ["package.MAX_UNPACKED_BYTES", "package.MAX_PARTS", "package.MAX_XML_TAGS", "reading.MAX_CELLS"]
)
def test_a_file_past_a_limit_is_refused(limit, monkeypatch):
    monkeypatch.setattr(f"xlsolar.headless.xlsx.{limit}", 4)
    with pytest.raises(WorkbookError, match="limit"):
        recalculate(GOOD)


def survives(data, folder, changes=None):
    path = folder / "book.xlsx"
    path.write_bytes(data)
    try:
        xlsolar.check(path)
        xlsolar.recalc(path, folder / "copy.xlsx", values=True)
        xlsolar.recalc(path, settings=changes)
    except WorkbookError:
        return path.read_bytes() == data
    return recalculate(path.read_bytes()).data == path.read_bytes()


@given(st.integers(0, len(GOOD) - 1), st.binary(max_size=4), st.integers(0, 4))
def test_damaged_bytes_never_give_a_traceback_or_a_changed_original(tmp_path, start, junk, length):
    assert survives(GOOD[:start] + junk + GOOD[start + length :], tmp_path)


@settings(max_examples=150)
@given(st.sampled_from([parts(GOOD), parts(charted())]), st.randoms(use_true_random=True))
def test_damaged_xml_never_gives_a_traceback_or_a_changed_original(tmp_path, content, chance):
    changes = {"n": 5, "S!A9": "new"} if content == parts(GOOD) else None
    part = chance.choice([SHEET, *(name for name in content if re.search("sheet1|book|rels|chart|Types", name))])
    pieces = rb'(?<==")[^"]*(?=")|(?<=>)[^<]+|<[^<>]*/>| [\w:]+="[^"]*"|<(\w+)[^<>]*>[^<]*</\1>'
    start, end = chance.choice([match.span() for match in re.finditer(pieces, content[part])])
    junk = chance.choice([b"", b"", b"0", b"-1", b"9" * 30, b"x", b"A1:B9", b"s", b"e", b"d", b"array", b"shared"])
    assert survives(packed(content | {part: content[part][:start] + junk + content[part][end:]}), tmp_path, changes)


@pytest.mark.parametrize(
    ("step", "code", "cause"),
    [("os.fsync", errno.ENOSPC, "No space"), ("pathlib.Path.replace", errno.EACCES, "open in Excel")],
)
def test_a_full_disk_or_a_lock_leaves_the_original_whole(tmp_path, monkeypatch, step, code, cause):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    (path := tmp_path / "book.xlsx").write_bytes(GOOD)
    monkeypatch.setattr(step, fail)
    with pytest.raises(WorkbookError, match=cause):
        xlsolar.recalc(path)
    assert path.read_bytes() == GOOD and list(tmp_path.iterdir()) == [path]


def test_a_kill_while_writing_leaves_the_original_whole(tmp_path):
    (path := tmp_path / "book.xlsx").write_bytes(GOOD)
    script = "import os, sys, xlsolar; os.fsync = lambda _: os._exit(9); xlsolar.recalc(sys.argv[1])"
    assert subprocess.run([sys.executable, "-c", script, path], check=False).returncode == 9
    assert path.read_bytes() == GOOD


def test_a_worker_that_dies_does_not_stop_the_others():
    results = run_jobs([partial(abs, -1), partial(os._exit, 1), partial(abs, -2), partial(int, "x")], lambda: None)
    assert (results[0], results[2]) == (1, 2)
    assert "died" in str(results[1]) and isinstance(results[3], WorkbookError)
