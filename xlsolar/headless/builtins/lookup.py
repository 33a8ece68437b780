"""Lookups. Each finds a position and then indexes, so that errors in the table keep their reasons."""

from xlsolar.functions import Cell, CellError
from xlsolar.headless.addresses import ROW
from xlsolar.headless.book import Area
from xlsolar.headless.builtins.binding import builtin, builtins_by_name
from xlsolar.headless.builtins.library import call_library
from xlsolar.headless.builtins.references import index, shape
from xlsolar.headless.formula.context import Context
from xlsolar.headless.formula.values import Value, as_text


def _not_found(key: Cell) -> CellError:
    return CellError("#N/A", f'The lookup does not find "{as_text(key)[:40]}".')


@builtin("MATCH")
def _match(context: Context, key: Cell, keys: Value, order: float = 1) -> Value:
    if isinstance(keys, CellError):
        return keys
    if key is None or min(shape(context, keys)) > 1:
        return _not_found(key)
    position = _bisect(context, key, keys, order > 0) if order else call_library(context, "MATCH", key, keys, 0.0)
    return position if position and isinstance(position, float) else _not_found(key)


def _bisect(context: Context, key: Value, keys: Value, ascending: bool) -> float:
    """Excel's search, which skips cells of another type and gives an answer for unsorted data too; 0 for none."""
    if isinstance(keys, Area):
        context.settle(keys)
        area = context.trimmed(keys)
        places = range(area.first_key, area.bottom * ROW + area.right + 1, ROW if area.width == 1 else 1)
        cells: Value = area.sheet.values
    else:
        cells = dict(enumerate(cell for row in context.grid(keys) for cell in row))
        places = range(len(cells))
        context.spend(len(cells))
    context.spend(len(places) // 100)
    fold: Value = str.lower if isinstance(key, str) else float
    low, high, found = 0, len(places) - 1, 0
    while low <= high:
        middle = probe = (low + high) // 2
        while probe <= high and type(cells.get(places[probe])) is not type(key):
            probe += 1
        if probe > high:
            high = middle - 1
            continue
        here, sought = fold(cells[places[probe]]), fold(key)
        if here == sought:
            while probe < high and type(after := cells.get(places[probe + 1])) is type(key) and fold(after) == sought:
                probe += 1
            return probe + 1.0
        if (here < sought) == ascending:
            low = found = probe + 1
        else:
            high = middle - 1
    return float(found)


@builtins_by_name("VLOOKUP", "HLOOKUP")
def _table_lookup(name: str, context: Context, key: Cell, table: Value, line: float, is_sorted: float = 1) -> Value:
    if line < 1:
        return CellError("#VALUE!", f"{name} counts rows and columns from 1.")
    vertical = name == "VLOOKUP"
    position = _match(context, key, index(context, table, *((0, 1) if vertical else (1, 0))), bool(is_sorted))
    if isinstance(position, CellError):
        return position
    return context.contents(index(context, table, *((position, line) if vertical else (line, position))))


@builtin("LOOKUP")
def _lookup(context: Context, key: Cell, keys: Value, results: Value = None) -> Value:
    height, width = shape(context, keys)
    if results is None:
        return _table_lookup("HLOOKUP" if width > height else "VLOOKUP", context, key, keys, min(height, width))
    position = _match(context, key, index(context, keys, *((1, 0) if width > height else (0, 1))))
    return position if isinstance(position, CellError) else context.contents(index(context, results, position))


@builtin("XLOOKUP")
def _xlookup(
    context: Context,
    key: Value,
    keys: Value,
    results: Value,
    missing: Value = None,
    match_mode: float = 0.0,
    search_mode: float = 1.0,
) -> Value:
    position = _xmatch(context, key, keys, match_mode, search_mode)
    if isinstance(position, CellError):
        return missing if missing is not None and position.code == "#N/A" else position
    (height, width), fitted = shape(context, keys), shape(context, results)
    if width == 1 and height == fitted[0]:
        return index(context, results, position, 0)
    if height == 1 and width == fitted[1]:
        return index(context, results, 0, position)
    return results if isinstance(results, CellError) else CellError("#VALUE!", "The ranges of XLOOKUP differ in size.")


@builtin("XMATCH")
def _xmatch(context: Context, key: Value, keys: Value, match_mode: float = 0.0, search_mode: float = 1.0) -> Value:
    if isinstance(keys, CellError):
        return keys
    # The engine's binary search is wrong at the edges. On sorted data a plain search finds the same value.
    return call_library(context, "XMATCH", key, keys, match_mode, -1.0 if search_mode == -1 else 1.0)
