"""Text functions that the engine gets wrong: beyond ASCII, with numbers among the text, or in some formats."""

import re
from decimal import ROUND_HALF_UP
from decimal import Context as Precision
from itertools import chain, cycle

from xlsolar.functions import Cell, CellError
from xlsolar.headless.builtins.binding import builtin
from xlsolar.headless.builtins.library import call_library
from xlsolar.headless.formula.context import Context
from xlsolar.headless.formula.values import TEXT_TOO_LONG, Value, areas_of, as_text
from xlsolar.headless.limits import MAX_TEXT_LENGTH

LONGEST_FORMAT = 255  # Excel's limit

_SCIENTIFIC = re.compile(r"0(?:\.(0+))?([Ee])\+(0+)")
_QUOTED = re.compile(r'"[^"]*"|\\.|^\[h+\](?=:mm(?::ss)?$)|^\[m+\](?=:ss$)|^\[[hms]+\]$|AM/PM|General', re.IGNORECASE)
_DOUBTFUL = re.compile(r"[?*_\[]|[0#][^0#.,;]+[0#]|^,|,\.|[abcefgi-ln-rt-xz]", re.IGNORECASE)
_FORMAT_PIECE = re.compile(r'"[^"]*"|\[[^]]*\]|[\\_*].|.', re.DOTALL)
_GENERAL_WIDTH = 11  # characters, beyond which Excel rounds and the engine does not

builtin("UPPER")(lambda _context, text: "".join(char if len(char.upper()) > 1 else char.upper() for char in text))
builtin("LOWER")(lambda _context, text: text.lower())
builtin("HYPERLINK")(lambda _context, link, label=None: link if label is None else label)


@builtin("VALUE")
def _value(context: Context, cell: Cell) -> Value:
    return (
        CellError("#VALUE!", "VALUE does not take TRUE or FALSE.") if isinstance(cell, bool) else context.number(cell)
    )


@builtin("REPT")
def _repeat(_context: Context, text: str, count: float) -> Value:
    if count < 0:
        return CellError("#VALUE!", "REPT has a negative count.")
    return TEXT_TOO_LONG if len(text) * int(count) > MAX_TEXT_LENGTH else text and text * int(count)


@builtin("SEARCH", "SEARCHB")
def _search(_context: Context, sought: str, text: str, start: float = 1) -> Value:
    """Each piece between stars is found as early as it can be. Going back, as the engine does, can take for ever."""
    missing = CellError("#VALUE!", f'SEARCH does not find "{sought[:40]}".')
    if not 1 <= start <= len(text) + 1:
        return missing
    pieces = [""]
    for mark in re.findall(r"~[~*?]|.", sought, re.DOTALL):
        if mark == "*":
            pieces.append("")
        else:
            pieces[-1] += "." if mark == "?" else re.escape(mark[-1])
    found: list[re.Match[str]] = []
    for piece in pieces:
        match = re.compile(piece, re.IGNORECASE | re.DOTALL).search(text, found[-1].end() if found else int(start) - 1)
        if match is None:
            return missing
        found.append(match)
    return found[0].start() + 1.0


@builtin("FIXED", defaults=True)
def _fixed(context: Context, number: float, decimals: float = 2.0, no_commas: float = 0) -> Value:
    return call_library(context, "FIXED", number, decimals, bool(no_commas))


@builtin("SUBSTITUTE")
def _substitute(context: Context, text: str, old: str, new: str, instance: float | None = None) -> Value:
    if instance is not None:
        return call_library(context, "SUBSTITUTE", text, old, new, instance)
    if len(text) + bool(old) * text.count(old) * (len(new) - len(old)) > MAX_TEXT_LENGTH:
        return TEXT_TOO_LONG
    return text.replace(old, new) if old else text


@builtin("TEXTJOIN")
def _text_join(context: Context, delimiter: Value, skip_empty: float, *values: Value) -> Value:
    parts = [part for value in values for part in areas_of(value) or [value]]
    delimiters, *given = (list(chain.from_iterable(context.grid(part))) for part in (delimiter, *parts))
    for cell in chain(delimiters, *given):
        if isinstance(cell, CellError):
            return cell
    texts = [text for text in map(as_text, chain(*given)) if text or not skip_empty]
    pieces = list(chain.from_iterable(zip(texts, cycle(map(as_text, delimiters)))))[:-1]
    return "".join(pieces) if sum(map(len, pieces)) <= MAX_TEXT_LENGTH else TEXT_TOO_LONG


builtin("CONCAT")(lambda context, *values: _text_join(context, "", True, *values))


@builtin("TEXT")
def _text(context: Context, value: Cell, pattern: str) -> Value:
    if len(pattern) > LONGEST_FORMAT:
        return CellError("#VALUE!", f"The format of TEXT is longer than {LONGEST_FORMAT} characters.")
    if isinstance(value, bool) or (isinstance(value, str) and isinstance(context.number(value), CellError)):
        return _formatted_text(as_text(value), pattern)
    if isinstance(value, float) and (scientific := _SCIENTIFIC.fullmatch(pattern)):
        decimals, letter, digits = scientific.groups("")
        rounded = Precision(len(decimals) + 1, ROUND_HALF_UP).create_decimal(f"{value:.15g}")
        mantissa, exponent = f"{rounded or 0.0:.{len(decimals)}e}".split("e")
        return f"{mantissa}{letter}{int(exponent):+0{len(digits) + 1}}"
    result = call_library(context, "TEXT", value, pattern)
    too_wide = "general" in pattern.lower() and len(str(result).lstrip("-")) > _GENERAL_WIDTH
    if too_wide or _DOUBTFUL.search(_QUOTED.sub(" ", pattern)):
        context.warnings.append(f'The formula engine may not follow the format "{pattern}" of TEXT. Check it in Excel.')
    return result


def _formatted_text(text: str, pattern: str) -> Value:
    """Text follows a format's fourth section, or its last one if that has an @. Otherwise it stays as it is."""
    sections: list[list[str]] = [[]]
    for piece in _FORMAT_PIECE.findall(pattern):
        if piece == ";":
            sections.append([])
        else:
            sections[-1].append(piece)
    if len(sections) < 4 and "@" not in sections[-1]:
        return text

    def shown(piece: str) -> str:
        return {"@": text, '"': piece[1:-1], "\\": piece[1:], "_": " ", "*": "", "[": ""}.get(piece[0], piece)

    return "".join(map(shown, sections[-1]))
