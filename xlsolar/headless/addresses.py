"""A1 addresses, and the integer keys under which a sheet holds its cells."""

import re
from functools import cache

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384
ROW = 1 << 15  # a cell's key is row * ROW + column, so keys sort in reading order

_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")
_PLAIN_SHEET_NAME = re.compile(r"(?![A-Za-z]{1,3}\d+$)[^\W\d]\w*")


@cache
def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


@cache
def column_letters(number: int) -> str:
    rest, last = divmod(number - 1, 26)
    return (column_letters(rest) if rest else "") + chr(ord("A") + last)


def key_of(text: str) -> int:
    """The key of an address such as B7. Raises ValueError for anything else."""
    if match := _ADDRESS.fullmatch(text):
        row, column = int(match[2]), column_number(match[1])
        if 1 <= row <= LAST_ROW and column <= LAST_COLUMN:
            return row * ROW + column
    raise ValueError(f'"{text[:40]}" is not the address of a cell')


def address(key: int) -> str:
    row, column = divmod(key, ROW)
    return f"{column_letters(column)}{row}"


def corners(text: str) -> tuple[int, int, int, int]:
    """Top, left, bottom and right of a range such as B2:C9, or of one cell."""
    first, _, last = text.partition(":")
    (top, left), (bottom, right) = divmod(key_of(first), ROW), divmod(key_of(last or first), ROW)
    return min(top, bottom), min(left, right), max(top, bottom), max(left, right)


def quote_sheet(name: str) -> str:
    return name if _PLAIN_SHEET_NAME.fullmatch(name) else "'" + name.replace("'", "''") + "'"
