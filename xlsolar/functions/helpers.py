"""Functions about the other functions."""

import math
from typing import Annotated, Any

from xlsolar.functions.frame.calls import evaluate
from xlsolar.functions.frame.cells import quote
from xlsolar.functions.frame.declaration import Example, Function, worksheet_function
from xlsolar.functions.frame.errors import VALUE, SolarError
from xlsolar.functions.frame.kinds import Rest, Whole, suggest
from xlsolar.version import __version__

MOST_REMARKS = 3


def _read_function(name: str, value: Any) -> Function:
    # The catalogue lists this module, so it cannot be imported before the first call.
    from xlsolar.functions.catalogue import FUNCTIONS, find_function

    function = find_function(value) if isinstance(value, str) else None
    if function is None:
        raise SolarError(
            f"{name} is {quote(value)}, but must be the name of an xlsolar function, in quotes."
            f"{suggest(value, FUNCTIONS)}",
            VALUE,
        )
    return function


@worksheet_function(Example(("RIMANGLE", 1200, 0.8, 14, 300), "OK", "A call with nothing wrong"))
def solar_why(
    function_name: Annotated[Function, Whole('Name of the function, such as "RIMANGLE"', _read_function, str)],
    *arguments: Annotated[Any, Rest("That function's arguments, in its own order")],
) -> str:
    """The error or warning of a call in words, or "OK"."""
    remarks = evaluate(function_name, arguments).remarks
    more = len(remarks) - MOST_REMARKS
    return " ".join(remarks[:MOST_REMARKS]) + (f" ({more} more)" if more > 0 else "") or "OK"


@worksheet_function(Example((), __version__, "Any version will do", math.inf))
def solar_version() -> str:
    """The version of xlsolar that answers the formulas."""
    return __version__
