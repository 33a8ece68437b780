"""A formula's text as tokens."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from xlsolar.headless.addresses import LAST_COLUMN, LAST_ROW, column_number
from xlsolar.headless.limits import MAX_FORMULA_LENGTH, WorkbookError

_WORD = r"(?:[^\W\d]|[\\\x80-\U0010ffff])[\w.\\?\x80-\U0010ffff]*+"
_CELL = r"\$?[A-Za-z]{1,3}\$?[0-9]{1,7}"
_BRACKETS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*+\])*+\]"
_ERROR = r"(?i:\#(?:NULL!|DIV/0!|VALUE!|REF!|NAME\?|NUM!|N/A|SPILL!|CALC!|GETTING_DATA))"
_SHEET = r"[\w.\x80-\U0010ffff]"
_PREFIX = rf"'(?:[^']|'')++'|\#REF|(?!{_CELL}:)(?:\[[^\[\]]++\])?{_SHEET}*+(?::{_SHEET}++)?"
_TOKEN = re.compile(
    rf"""(?P<space>\s*+)(?:
        (?P<text>"(?:[^"]|"")*+")
      | (?:(?P<prefix>{_PREFIX})!)?(?:
            (?P<area>{_CELL}(?::{_CELL})?|\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}}|\$?[0-9]{{1,7}}:\$?[0-9]{{1,7}})
                (?![\w.(\[\\?!])
          | (?P<function>{_WORD})\(
          | (?P<table>(?:{_WORD})?{_BRACKETS})
          | (?P<name>{_WORD})
          | (?P<error>{_ERROR}))
      | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
      | (?P<symbol><>|<=|>=|[-+*/^&=<>%:,;(){{}}@\#]))""",
    re.VERBOSE | re.DOTALL,
)
CORNER = re.compile(r"(?:(\$?)([A-Za-z]+))?(?:(\$?)([0-9]+))?")


class Token(NamedTuple):
    kind: str  # the name of a group in _TOKEN, or "end"
    text: str
    prefix: str | None  # what stands before "!", without its quotes
    start: int  # of the prefix, where there is one
    end: int
    spaced: bool


def tokenize(formula: str) -> Iterator[Token]:
    """The tokens of a formula without its "=". Raises WorkbookError."""
    if len(formula) > MAX_FORMULA_LENGTH:
        raise WorkbookError(f"The formula has {len(formula):,} characters; the limit is {MAX_FORMULA_LENGTH:,}.")
    position, length = 0, len(formula.rstrip())
    while position < length:
        match = _TOKEN.match(formula, position)
        if match is None:
            raise unreadable(formula, position)
        kind, prefix, start = str(match.lastgroup), match["prefix"], match.end("space")
        text = match[kind]
        if prefix and prefix.startswith("'"):
            prefix = prefix[1:-1].replace("''", "'")
        if kind == "area" and not _on_the_sheet(text):
            kind = "name"
        yield Token(kind, text, prefix, start, match.end(), start > position)
        position = match.end()
    yield Token("end", "", None, length, length, False)


def unreadable(formula: str, position: int) -> WorkbookError:
    rest = formula[position:].strip()
    if not rest:
        return WorkbookError("The formula ends too soon: a value or a closing bracket is missing.")
    hint = ": separate arguments with commas" if rest.startswith(";") else ""
    return WorkbookError(f"The formula cannot be read from {rest[:20]!r} on{hint}.")


def _on_the_sheet(area: str) -> bool:
    return all(
        column_number(letters) <= LAST_COLUMN and 1 <= int(digits or 1) <= LAST_ROW
        for _, letters, _, digits in CORNER.findall(area)
    )
