"""Functions that make and rearrange arrays. The engine misreads their omitted arguments, and works on rows only."""

from collections import Counter
from itertools import chain

from xlsolar.functions import Cell, CellError, Grid
from xlsolar.headless.builtins.binding import builtin, builtins_by_name
from xlsolar.headless.builtins.library import call_library
from xlsolar.headless.formula.context import Context
from xlsolar.headless.formula.values import NO_NUMBER, Value, areas_of, as_logical

_PADDING = CellError("#N/A", "The array has no value for this place.")
_EMPTY = CellError("#CALC!", "The result is an empty array.")


def _turned(grid: Grid, turn: bool = True) -> Grid:
    """Transposed, so that what is written for rows serves columns too."""
    return list(map(list, zip(*grid, strict=True))) if turn else grid


builtin("TRANSPOSE")(lambda context, array: _turned(context.grid(array)))


@builtin("SEQUENCE", defaults=True)
def _sequence(context: Context, rows: float = 1, columns: float = 1, start: float = 1.0, step: float = 1.0) -> Value:
    height, width = int(rows), int(columns)
    if min(height, width) < 1:
        return _EMPTY if min(height, width) == 0 else CellError("#VALUE!", "SEQUENCE has a negative size.")
    context.make_room(height, width)
    if abs(start + step * height * width) == float("inf"):
        return NO_NUMBER
    return [[start + step * (row * width + column) for column in range(width)] for row in range(height)]


@builtin("TOROW")
def _to_row(context: Context, array: Value, ignore: float = 0.0, by_column: float = 0.0) -> Value:
    return _turned(context.grid(call_library(context, "TOCOL", array, ignore, by_column)))


def _sliced(context: Context, array: Value, rows: slice, columns: slice) -> Value:
    grid = [row[columns] for row in context.grid(array)[rows]]
    return grid if grid and grid[0] else _EMPTY


@builtin("TAKE", defaults=True)
def _take(context: Context, array: Value, rows: float = 1e9, columns: float = 1e9) -> Value:
    return _sliced(context, array, *(slice(n) if n >= 0 else slice(n, None) for n in (int(rows), int(columns))))


@builtin("DROP")
def _drop(context: Context, array: Value, rows: float, columns: float = 0) -> Value:
    return _sliced(context, array, *(slice(n, None) if n >= 0 else slice(n) for n in (int(rows), int(columns))))


@builtins_by_name("VSTACK", "HSTACK")
def _stack(name: str, context: Context, first: Value, *rest: Value) -> Value:
    parts = [part for value in (first, *rest) for part in areas_of(value) or [value]]
    rows = [row for part in parts for row in _turned(context.grid(part), name == "HSTACK")]
    context.make_room(len(rows), width := max(map(len, rows)))
    return _turned([row + [_PADDING] * (width - len(row)) for row in rows], name == "HSTACK")


@builtins_by_name("CHOOSEROWS", "CHOOSECOLS")
def _choose_lines(name: str, context: Context, array: Value, first: Value, *rest: Value) -> Value:
    rows, chosen = _turned(context.grid(array), name == "CHOOSECOLS"), []
    for number in (context.number(cell) for value in (first, *rest) for row in context.grid(value) for cell in row):
        if isinstance(number, CellError):
            return number
        if not 1 <= abs(int(number)) <= len(rows):
            return CellError("#VALUE!", f"{name} points outside its array.")
        chosen.append(rows[int(number) - (number > 0)])
    context.make_room(len(chosen), len(rows[0]))
    return _turned(chosen, name == "CHOOSECOLS")


@builtin("FILTER")
def _filter(context: Context, array: Value, include: Value, if_empty: Value = None) -> Value:
    grid, tests = context.grid(array), context.grid(include)
    keeps = list(map(as_logical, chain.from_iterable(tests)))
    for keep in keeps:
        if isinstance(keep, CellError):
            return keep
    across = (len(tests), len(tests[0])) != (len(grid), 1)
    if across and (len(tests), len(tests[0])) != (1, len(grid[0])):
        return CellError("#VALUE!", "The condition of FILTER is not as long as its array.")
    kept = [row for row, keep in zip(_turned(grid, across), keeps, strict=True) if keep]
    return _turned(kept, across) or (_EMPTY if if_empty is None else if_empty)


@builtin("UNIQUE")
def _unique(context: Context, array: Value, across: float = 0, only_once: float = 0) -> Value:
    rows = _turned(context.grid(array), bool(across))
    keys = [tuple((type(cell), cell.lower() if isinstance(cell, str) else cell) for cell in row) for row in rows]
    firsts = dict(zip(keys[::-1], rows[::-1], strict=True))
    kept = [firsts[key] for key, count in Counter(keys).items() if count == 1 or not only_once]
    return _turned(kept, bool(across)) or _EMPTY


@builtins_by_name("WRAPROWS", "WRAPCOLS")
def _wrap(name: str, context: Context, vector: Value, count: float, padding: Cell = _PADDING) -> Value:
    grid = context.grid(vector)
    if min(len(grid), len(grid[0])) > 1 or count < 1:
        return CellError("#NUM!" if count < 1 else "#VALUE!", f"{name} needs one row or column, and a count from 1.")
    context.make_room(1, length := int(count))
    cells = list(chain.from_iterable(grid))
    cells += [padding] * (-len(cells) % length)
    return _turned([cells[start : start + length] for start in range(0, len(cells), length)], name == "WRAPCOLS")


@builtin("EXPAND")
def _expand(context: Context, array: Value, rows: float, columns: float = 0, padding: Cell = _PADDING) -> Value:
    grid = context.grid(array)
    height, width = int(rows) or len(grid), int(columns) or len(grid[0])
    if height < len(grid) or width < len(grid[0]):
        return CellError("#VALUE!", "EXPAND cannot make an array smaller.")
    context.make_room(height, width)
    return [row + [padding] * (width - len(row)) for row in grid] + [[padding] * width] * (height - len(grid))
