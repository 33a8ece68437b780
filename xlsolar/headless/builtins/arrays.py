"""Matrix and array functions that the engine lacks, and regressions whose omitted arguments it misreads."""

from itertools import chain

import numpy as np

from xlsolar.functions import Cell, CellError
from xlsolar.headless.builtins.binding import builtin, builtins_by_name
from xlsolar.headless.builtins.library import call_library
from xlsolar.headless.formula.context import Context
from xlsolar.headless.formula.values import NO_NUMBER, Value, check_array_size

_PADDING = CellError("#N/A", "The array has no value for this place.")


@builtins_by_name("MMULT", "MINVERSE", "MDETERM")
def _matrix_algebra(name: str, context: Context, first: Value, *rest: Value) -> Value:
    grids = [context.grid(value) for value in (first, *rest)]
    for cell in (cell for grid in grids for row in grid for cell in row if type(cell) is not float):
        return cell if isinstance(cell, CellError) else CellError("#VALUE!", f"{name} needs a number in every cell.")
    left, right = np.array(grids[0]), np.array(grids[-1])
    if len(grids) != 1 + (name == "MMULT") or left.shape[1] != right.shape[0]:
        return CellError("#VALUE!", f"The shapes of the arrays do not suit {name}.")
    check_array_size(left.shape[0], right.shape[1])
    context.spend(left.size * right.shape[1] // 1000 + left.shape[0] * right.shape[1])
    try:
        with np.errstate(all="ignore"):
            result = left @ right if rest else np.linalg.inv(left) if name == "MINVERSE" else np.linalg.det(left)
    except np.linalg.LinAlgError:
        return CellError("#NUM!", "The matrix has no inverse.")
    return result.tolist() if np.isfinite(result).all() else NO_NUMBER


@builtin("MUNIT")
def _unit_matrix(context: Context, size: float) -> Value:
    if size < 1:
        return CellError("#VALUE!", "MUNIT needs a size of 1 or more.")
    check_array_size(size, size)
    context.spend(int(size) ** 2)
    return np.eye(int(size)).tolist()


@builtins_by_name("WRAPROWS", "WRAPCOLS")
def _wrap(name: str, context: Context, vector: Value, count: float, padding: Cell = _PADDING) -> Value:
    grid = context.grid(vector)
    if min(len(grid), len(grid[0])) > 1 or count < 1:
        return CellError(
            "#NUM!" if count < 1 else "#VALUE!", f"{name} needs one row or column, and a count of 1 or more."
        )
    check_array_size(1, count)
    context.spend(length := int(count))
    cells = list(chain.from_iterable(grid))
    cells += [padding] * (-len(cells) % length)
    if name == "WRAPCOLS":
        return [cells[start::length] for start in range(length)]
    return [cells[start : start + length] for start in range(0, len(cells), length)]


@builtin("EXPAND")
def _expand(context: Context, array: Value, rows: float, columns: float = 0, padding: Cell = _PADDING) -> Value:
    grid = context.grid(array)
    height, width = int(rows) or len(grid), int(columns) or len(grid[0])
    if height < len(grid) or width < len(grid[0]):
        return CellError("#VALUE!", "EXPAND cannot make an array smaller.")
    check_array_size(height, width)
    context.spend(height * width)
    return [row + [padding] * (width - len(row)) for row in grid] + [[padding] * width] * (height - len(grid))


@builtins_by_name("LINEST", "LOGEST", "TREND", "GROWTH")
def _regression(name: str, context: Context, known_y: Value, known_x: Value = None, *rest: Value) -> Value:
    ys = context.grid(known_y)
    if known_x is None:
        known_x = np.arange(1.0, len(ys) * len(ys[0]) + 1).reshape(len(ys), -1).tolist()
    defaults = [True, False] if name in ("LINEST", "LOGEST") else [known_x, True]
    given = [default if value is None else value for value, default in zip(rest, defaults, strict=False)]
    if (variables := len(xs := context.grid(known_x)) * len(xs[0]) // (len(ys) * len(ys[0]))) > 64:
        return CellError("#REF!", f"{name} takes at most 64 variables, not {variables:,}.")
    return call_library(context, name, ys, xs, *given)
