"""Arguments with which the engine's native code would run out of memory or never return."""

import math
from collections.abc import Sequence

from xlsolar.headless.book import Area
from xlsolar.headless.formula.values import Value, as_text, check_array_size


def guard(name: str, arguments: Sequence[Value]) -> None:
    """Raise Unsupported for such arguments, which are in the form that the engine gets."""
    if name == "SEQUENCE":
        check_array_size(*(size if isinstance(size, float) else 1 for size in (*arguments, 1, 1)[:2]))
    elif name == "TEXTSPLIT" and len(arguments) > 2 and isinstance(text := arguments[0], str):
        across, down = (1 + sum(text.lower().count(mark.lower()) for mark in _texts(part)) for part in arguments[1:3])
        check_array_size(down, across)
    elif name in ("VSTACK", "HSTACK", "CHOOSEROWS", "CHOOSECOLS") and arguments:
        shapes = [_shape(argument)[:: 1 if name in ("VSTACK", "CHOOSEROWS") else -1] for argument in arguments]
        if name.endswith("STACK"):
            check_array_size(sum(along for along, _ in shapes), max(across for _, across in shapes))
        else:
            check_array_size(sum(map(math.prod, shapes[1:])), shapes[0][1])


def _shape(value: Value) -> tuple[int, int]:
    if isinstance(value, Area):
        return value.height, value.width
    return (len(value), len(value[0])) if isinstance(value, list) else (1, 1)


def _texts(value: Value) -> list[str]:
    rows = value.grid() if isinstance(value, Area) else value if isinstance(value, list) else [[value]]
    return [as_text(cell) for row in rows for cell in row if isinstance(cell, str | float)]
