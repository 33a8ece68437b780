"""Every declared function, by subject and by name."""

from collections.abc import Callable
from functools import cache
from typing import Any

from xlsolar.functions import annual, collectors, field, flat_plate, helpers, intercept, optics, sun, trough
from xlsolar.functions.frame.declaration import Function
from xlsolar.functions.frame.python_api import python_function

_MODULES = {
    "Mirror field": field,
    "Trough geometry and efficiency": trough,
    "Intercept factor": intercept,
    "Optics of a real trough": optics,
    "Flat-plate top loss and tilt": flat_plate,
    "Real collectors": collectors,
    "Sun": sun,
    "A year's yield": annual,
    "Help": helpers,
}

SUBJECTS: dict[str, list[Function]] = {
    subject: [declared for declared in vars(module).values() if isinstance(declared, Function)]
    for subject, module in _MODULES.items()
}
FUNCTIONS: dict[str, Function] = {function.name: function for group in SUBJECTS.values() for function in group}

_BY_ANY_NAME = {name: function for function in FUNCTIONS.values() for name in function.names}


def find_function(name: str) -> Function | None:
    """The function with this name or alias, in any letter case."""
    return _BY_ANY_NAME.get(name.strip().upper())


@cache
def python_api() -> dict[str, Callable[..., Any]]:
    by_function = {function: python_function(function) for function in FUNCTIONS.values()}
    return {name.lower(): by_function[function] for name, function in _BY_ANY_NAME.items()}
