"""Functions over many cells. The engine counts text and TRUE where Excel skips them, so they are sifted here."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from itertools import chain

from xlsolar.functions import Cell, CellError, Grid
from xlsolar.headless.addresses import LAST_COLUMN, LAST_ROW, ROW
from xlsolar.headless.book import Area
from xlsolar.headless.builtins.binding import builtin, builtins_by_name
from xlsolar.headless.builtins.library import call_library
from xlsolar.headless.builtins.references import shape
from xlsolar.headless.formula.context import Context
from xlsolar.headless.formula.values import DIVISION_BY_ZERO, Value, areas_of, each_element

_DIRECT: dict[str, Callable[[list[float]], float]] = {
    "SUM": lambda numbers: sum(numbers, 0.0),
    "MIN": lambda numbers: min(numbers, default=0.0),
    "MAX": lambda numbers: max(numbers, default=0.0),
    "AVERAGE": lambda numbers: sum(numbers) / len(numbers),
    "PRODUCT": lambda numbers: math.prod(numbers) if numbers else 0.0,
}
_SPREADS = ["STDEV", "STDEV.S", "STDEVP", "STDEV.P", "VAR", "VAR.S", "VARP", "VAR.P"]
_OTHERS = "AVEDEV DEVSQ GCD GEOMEAN HARMEAN KURT LCM MEDIAN MULTINOMIAL SKEW SKEW.P SUMSQ"
_BY_NUMBER = (
    *("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV", "STDEVP", "SUM", "VAR", "VARP", "MEDIAN", "MODE"),
    *("LARGE", "SMALL", "PERCENTILE", "QUARTILE", "PERCENTILE.EXC", "QUARTILE.EXC"),
)
_SUBTOTAL = re.compile(r"\b(SUBTOTAL|AGGREGATE)\(", re.IGNORECASE)
_UNEQUAL = "The arrays of {} differ in size."


def _cells(context: Context, values: Iterable[Value]) -> Iterator[Cell]:
    """The cells of ranges and arrays as they are. Values that are given directly become numbers."""
    for value in values:
        if parts := [value] if isinstance(value, list) else areas_of(value):
            for part in parts:
                yield from chain.from_iterable(context.grid(part))
        else:
            yield context.number(context.single(value))


def _numbers(cells: Iterable[Cell]) -> list[float] | CellError:
    numbers = []
    for cell in cells:
        if type(cell) is float:
            numbers.append(cell)
        elif type(cell) is CellError:
            return cell
    return numbers


def _column(numbers: Iterable[float]) -> Grid:
    return [[number] for number in numbers] or [[None], [None]]


def _over(context: Context, name: str, cells: Iterable[Cell], *more: Value) -> Value:
    if name in ("COUNT", "COUNTA"):
        return float(sum(type(cell) is float if name == "COUNT" else cell is not None for cell in cells))
    numbers = _numbers(cells)
    if isinstance(numbers, CellError):
        return numbers
    if name in _DIRECT:
        return _DIRECT[name](numbers)
    if name in ("GCD", "LCM"):
        if not all(0 <= number < 2**53 for number in numbers):
            return CellError("#NUM!", f"{name} takes no negative or huge number.")
        return reduce(
            lambda a, b: float((math.gcd if name == "GCD" else math.lcm)(int(a), int(b))), numbers, float(name == "LCM")
        )
    if name in _SPREADS and not numbers:
        return DIVISION_BY_ZERO
    if name in ("MODE", "MODE.SNGL"):  # of equally common values, Excel gives the first
        most, count = next(iter(Counter(numbers).most_common(1)), (0.0, 0))
        return most if count > 1 else CellError("#N/A", "MODE finds no value that repeats.")
    return call_library(context, name, _column(numbers), *more)


@builtins_by_name(*_DIRECT, *_SPREADS, *_OTHERS.split(), "COUNT", "COUNTA")
def _aggregate(name: str, context: Context, *values: Value) -> Value:
    area = values[0] if len(values) == 1 else None
    if not (isinstance(area, Area) and context.engine.prefers_a_copy(context.trimmed(area))):
        return _over(context, name, _cells(context, values))
    # A whole column of formulas often asks for the same total.
    context.settle(area)
    if (name, area) not in context.totals:
        # With one range the engine is right about these, and far faster; but for an average of nothing it gives 0.
        result = (
            call_library(context, name, area) if name in ("SUM", "MIN", "MAX", "AVERAGE", "COUNT", "COUNTA") else None
        )
        if result is None or (name, result) == ("AVERAGE", 0):
            result = _over(context, name, _cells(context, values))
        context.totals[name, area] = result
    return context.totals[name, area]


@builtins_by_name("MODE", "MODE.SNGL")
def _mode(name: str, context: Context, *values: Value) -> Value:
    for value in map(context.contents, values):
        if not isinstance(value, float | list):
            return value if isinstance(value, CellError) else CellError("#VALUE!", "MODE takes numbers and ranges.")
    return _over(context, name, _cells(context, values))


@builtins_by_name("AVERAGEA", "MAXA", "MINA", "STDEVA", "STDEVPA", "VARA", "VARPA")
def _counting_text_as_zero(name: str, context: Context, *values: Value) -> Value:
    cells = (float(cell is True) if isinstance(cell, str | bool) else cell for cell in _cells(context, values))
    return _over(context, name.removesuffix("A"), cells)


@builtin("NPV")
def _net_present_value(context: Context, rate: float, *values: Value) -> Value:
    payments = _numbers(_cells(context, values))
    return payments if isinstance(payments, CellError) else call_library(context, "NPV", rate, _column(payments))


@builtins_by_name("SUMX2MY2", "SUMX2PY2", "SUMXMY2")
def _over_pairs(name: str, context: Context, first: Value, second: Value) -> Value:
    xs, ys = (list(chain.from_iterable(context.grid(value))) for value in (first, second))
    if isinstance(error := _numbers(xs + ys), CellError):
        return error
    if len(xs) != len(ys):
        return CellError("#N/A", _UNEQUAL.format(name))
    pairs = [(x, y) for x, y in zip(xs, ys, strict=True) if type(x) is type(y) is float]
    if not pairs:
        return DIVISION_BY_ZERO if len(xs) > 1 else CellError("#VALUE!", f"{name} needs numbers.")
    return call_library(context, name, *map(_column, zip(*pairs, strict=True)))


@builtin("SUMPRODUCT")
def _sum_product(context: Context, first: Value, *rest: Value) -> Value:
    grids = [context.grid(value) for value in (first, *rest)]
    columns = [list(chain.from_iterable(grid)) for grid in grids]
    if isinstance(error := _numbers(chain(*columns)), CellError):
        return error
    if len({(len(grid), len(grid[0])) for grid in grids}) > 1:
        return CellError("#VALUE!", _UNEQUAL.format("SUMPRODUCT"))
    factors = [[cell if type(cell) is float else 0.0 for cell in column] for column in columns]
    return sum(map(math.prod, zip(*factors, strict=True)))


@builtins_by_name("SUMIF", "AVERAGEIF")
def _where(name: str, context: Context, tested: Value, criterion: Cell, summed: Value = None) -> Value:
    if isinstance(summed, Area):  # only its first cell counts: it takes the shape of the tested range
        height, width = shape(context, tested)
        bottom, right = min(summed.top + height - 1, LAST_ROW), min(summed.left + width - 1, LAST_COLUMN)
        summed = summed._replace(bottom=bottom, right=right)
    return call_library(context, name, tested, criterion, tested if summed is None else summed)


@builtins_by_name("COUNTIF", "COUNTIFS", "COUNTBLANK")
def _count_where(name: str, context: Context, first: Value, *rest: Value) -> Value:
    if name == "COUNTIF" and rest and isinstance(rest[0], CellError):
        return float(sum(cell == rest[0] for cell in _cells(context, [first])))
    count = call_library(context, name, first, *rest)
    beyond = first.size - context.trimmed(first).size if isinstance(first, Area) else 0
    if beyond and isinstance(count, float):  # the empty rest of a whole column matches all or not at all
        blanks = [[[None], [None]] if isinstance(value, Area) else value for value in (first, *rest)]
        count += beyond * (call_library(context, name, *blanks) == 2)
    return count


def _shown_cells(context: Context, values: Iterable[Value], skip_hidden: bool, skip_totals: bool) -> Iterator[Cell]:
    for value in values:
        if not areas_of(value):
            yield from _cells(context, [value])
        for area in areas_of(value):
            sheet = area.sheet
            for key, cell in zip(context.trimmed(area).cell_keys(), _cells(context, [area]), strict=True):
                row, formula = key // ROW, sheet.formulas.get(key)
                if row in sheet.hidden_rows and (skip_hidden or any(a.top <= row <= a.bottom for a in sheet.filtered)):
                    continue
                if not (skip_totals and formula and _SUBTOTAL.search(formula.template.text)):
                    yield cell


@builtin("SUBTOTAL")
def _subtotal(context: Context, number: float, *values: Value) -> Value:
    if int(number) not in (*range(1, 12), *range(101, 112)):
        return CellError("#VALUE!", f"SUBTOTAL has no function {number:g}.")
    return _over(context, _BY_NUMBER[int(number) % 100 - 1], _shown_cells(context, values, number > 100, True))


@builtin("AGGREGATE")
def _aggregate_with_options(context: Context, number: float, options: float, *values: Value) -> Value:
    takes_rank = number >= 14
    if not (1 <= number < 20 and 0 <= options < 8) or (takes_rank and len(values) != 2):
        return CellError("#VALUE!", "AGGREGATE has no such function or option, or lacks its last argument.")
    cells = _shown_cells(context, values[:1] if takes_rank else values, int(options) % 2 == 1, options < 4)
    kept = [cell for cell in cells if not (int(options) & 2 and isinstance(cell, CellError))]

    def result(*rank: Cell) -> Value:
        return _over(context, _BY_NUMBER[int(number) - 1], kept, *map(context.number, rank))

    return each_element(result, [context.grid(values[1])], context.make_room) if takes_rank else result()
