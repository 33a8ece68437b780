"""Arguments with which the engine's native code would run out of memory or never return."""

from collections.abc import Sequence

from xlsolar.headless.formula.values import Value, check_array_size


def guard(name: str, arguments: Sequence[Value]) -> None:
    if name == "SEQUENCE":
        check_array_size(*[size if isinstance(size, float) else 1 for size in (*arguments, 1, 1)[:2]])
