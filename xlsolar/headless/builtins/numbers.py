"""Functions of numbers and dates that the engine gets wrong at the edges, or that must be repeatable."""

import math
import random
from collections.abc import Callable
from datetime import datetime

import numpy as np

from xlsolar.functions import Cell, CellError
from xlsolar.headless.book import serial_number
from xlsolar.headless.builtins.binding import builtin, builtins_by_name
from xlsolar.headless.builtins.library import call_library
from xlsolar.headless.formula.context import Context
from xlsolar.headless.formula.operators import power
from xlsolar.headless.formula.values import NO_NUMBER, Value, as_text
from xlsolar.headless.limits import Unsupported

LAST_DAY = 2_958_465  # 31 December 9999

_BASES = {"BIN": 2, "OCT": 8, "DEC": 10, "HEX": 16}


@builtin("POWER")
def _power(_context: Context, base: float, exponent: float) -> Cell:
    try:
        return power(base, exponent)
    except ValueError:
        return NO_NUMBER


def _to_multiple(rounding: Callable[[float], int], number: float, step: float) -> float:
    # At 15 digits, 0.3/0.1 is 3.
    return rounding(float(f"{number / step:.15g}")) * step if number else 0.0


@builtins_by_name("CEILING", "FLOOR")
def _old_multiple(name: str, _context: Context, number: float, step: float) -> Cell:
    if number > 0 > step:
        return CellError("#NUM!", f"{name} cannot round a positive number to a negative multiple.")
    if name == "FLOOR":
        return _to_multiple(math.floor, number, step)
    return _to_multiple(math.ceil, number, step) if step else 0.0


@builtin("CEILING.MATH", "CEILING.PRECISE", "ISO.CEILING", defaults=True)
def _ceiling(_context: Context, number: float, step: float = 1, from_zero: float = 0) -> float:
    return (
        _to_multiple(math.floor if from_zero and number < 0 else math.ceil, number, float(abs(step))) if step else 0.0
    )


@builtin("FLOOR.MATH", "FLOOR.PRECISE", defaults=True)
def _floor(context: Context, number: float, step: float = 1, to_zero: float = 0) -> float:
    return _ceiling(context, number, step) if to_zero and number < 0 else 0.0 - _ceiling(context, -number, step)


@builtin("DATE")
def _date(context: Context, year: float, month: float, day: float) -> Value:
    """Counted on from the first of the month, which keeps Excel's 29 February 1900."""
    first = call_library(context, "DATE", year, month, 1.0) if 0 <= year < 10_000 and abs(month) < 120_000 else None
    if isinstance(first, float) and 0 <= (serial := first + math.floor(day) - 1) <= LAST_DAY:
        return serial
    return CellError("#NUM!", "DATE lies outside Excel's calendar.")


@builtins_by_name("IPMT", "PPMT")
def _part_of_payment(
    name: str,
    context: Context,
    rate: float,
    period: float,
    count: float,
    present: float,
    future: float = 0,
    early: float = 0,
) -> Value:
    """The engine's interest is wrong for payments at the start of each period."""
    interest = call_library(context, "IPMT", rate, period, count, present, float(future))
    payment = call_library(context, "PMT", rate, count, present, float(future), float(bool(early)))
    for result in (interest, payment):
        if isinstance(result, CellError):
            return result
    if early:
        interest = 0.0 if period == 1 else interest / (1 + rate)
    return interest if name == "IPMT" else payment - interest


@builtins_by_name(*(f"{source}2{target}" for source in _BASES for target in _BASES if source != target))
def _change_base(name: str, context: Context, given: Cell, *places: Cell) -> Cell:
    """Ten digits, in two's complement. The engine refuses `places` for a negative number."""
    source, target = (_BASES[part] for part in name.split("2"))
    width, decimal = context.number(places[0]) if places else 10, context.number(given) if source == 10 else 0.0
    if isinstance(width, CellError) or isinstance(decimal, CellError) or bool in map(type, (given, *places)):
        return CellError("#VALUE!", f"{name} takes numbers.")
    digits, number = as_text(given).upper() or "0", int(decimal)
    beyond = CellError("#NUM!", f"{name} has a digit, a size or a count of places that it cannot take.")
    if source != 10:
        if len(digits) > 10 or not set(digits) <= set("0123456789ABCDEF"[:source]):
            return beyond
        number = (int(digits, source) + source**10 // 2) % source**10 - source**10 // 2
    if target == 10:
        return float(number)
    text = np.base_repr(number % target**10, target)
    if not (-(target**10) <= 2 * number < target**10 and 1 <= width < 11) or (number >= 0 and len(text) > width):
        return beyond
    return text.zfill(int(width)) if places else text


@builtin("CONVERT")
def _convert(context: Context, number: float, source: str, target: str) -> Value:
    result = call_library(context, "CONVERT", number, source, target)
    if isinstance(result, CellError):  # it knows few of Excel's units
        raise Unsupported(f'The formula engine cannot CONVERT from "{source[:20]}" to "{target[:20]}".')
    return result


@builtin("NOW")
def _now(context: Context) -> float:
    """When the workbook was last saved: that agrees with its other stored values, and is the same on every run."""
    return serial_number(context.book.saved_at or datetime.now(), context.book.from_1904)


builtin("TODAY")(lambda context: _now(context) // 1)


@builtin("RAND")
def _random(context: Context) -> float:
    """The same for a cell on every run."""
    context.draws += 1
    return random.Random(f"{context.sheet.name} {context.row} {context.column} {context.draws}").random()


@builtin("RANDBETWEEN")
def _random_between(context: Context, low: float, high: float) -> Cell:
    if low > high:
        return CellError("#NUM!", "The lower limit lies above the upper one.")
    return math.ceil(low) + _random(context) * (math.floor(high) - math.ceil(low) + 1) // 1


@builtin("RANDARRAY", defaults=True)
def _random_array(
    context: Context, rows: float = 1, columns: float = 1, low: float = 0, high: float = 1, whole: float = 0
) -> Value:
    if min(rows, columns) < 1 or not 0 <= high - low < 1e300:
        return CellError("#VALUE!", "RANDARRAY needs a row and a column, and its limits in order.")
    context.make_room(rows, columns)
    draw = random.Random(_random(context))
    return [
        [float(draw.randint(int(low), int(high))) if whole else draw.uniform(low, high) for _ in range(int(columns))]
        for _ in range(int(rows))
    ]
