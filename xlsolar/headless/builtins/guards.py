"""Arguments with which the engine would run out of memory, never return, or give an error where Excel has a value.

`python -m tests.headless.extremes` searches for the first two kinds.
"""

import math
from collections.abc import Sequence

from xlsolar.functions import Grid
from xlsolar.headless.addresses import LAST_COLUMN
from xlsolar.headless.book import Area
from xlsolar.headless.formula.context import Context
from xlsolar.headless.formula.values import Value, as_text
from xlsolar.headless.limits import Unsupported

MOST_TURNS = 1_000_000

# The arguments, counted from 0, up to which a function counts in a loop.
_LOOP_ARGUMENTS = {
    "BESSELI": (0, 1),
    "BESSELJ": (0, 1),
    "BESSELK": (1,),
    "BESSELY": (1,),
    "CUMIPMT": (4,),
    "CUMPRINC": (4,),
    "DB": (3,),
    "DDB": (3,),
}


def guard(context: Context, name: str, arguments: Sequence[Value]) -> None:
    """Raise Unsupported for such arguments."""
    for index in _LOOP_ARGUMENTS.get(name, ()):
        turns = abs(arguments[index]) if index < len(arguments) and isinstance(arguments[index], float) else 0
        if turns > MOST_TURNS:
            raise Unsupported(f"{name} has an argument of {turns:g}; the formula engine's limit is {MOST_TURNS:,}.")
        context.spend(int(turns) // 10)
    shapes = [_shape(argument) for argument in arguments if isinstance(argument, list | Area)]
    if any(width > LAST_COLUMN for _, width in shapes):
        raise Unsupported(f"{name} has an array that is wider than a sheet, which is the formula engine's limit.")
    if name == "FREQUENCY":  # compares each value with each bin
        context.spend(math.prod(map(math.prod, shapes)) // 100)
    if name in ("TEXTAFTER", "TEXTBEFORE") and (len(arguments) > 3 or any(shape != (1, 1) for shape in shapes)):
        raise Unsupported(f"The formula engine knows only the first three arguments of {name}, and one delimiter.")
    if name == "TEXTSPLIT" and len(arguments) > 2 and isinstance(text := arguments[0], str):
        across, down = (_pieces(context, text.lower(), marks) for marks in arguments[1:3])
        context.make_room(down, across)


def _shape(array: Grid | Area) -> tuple[int, int]:
    return (array.height, array.width) if isinstance(array, Area) else (len(array), len(array[0]))


def _pieces(context: Context, text: str, marks: Value) -> int:
    cells = (cell for row in context.grid(marks) for cell in row if isinstance(cell, str | float))
    return 1 + sum(text.count(as_text(cell).lower()) for cell in cells)
