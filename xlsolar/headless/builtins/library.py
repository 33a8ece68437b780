"""Handing one call to the engine: ranges in the form that it reads best, and reasons kept for errors."""

from itertools import chain

from xlsolar.functions import FUNCTIONS, CellError
from xlsolar.functions.frame.kinds import suggest
from xlsolar.headless.book import Area
from xlsolar.headless.builtins.guards import guard
from xlsolar.headless.engine import OMITTED
from xlsolar.headless.formula.context import Context
from xlsolar.headless.formula.values import Areas, Value, check_array_size
from xlsolar.headless.limits import Unsupported

SMALL_RANGE = 100  # cells; up to here, sending the values costs less than keeping a copy in the engine


def require_known(context: Context, name: str) -> None:
    if name == "TABLE":
        raise Unsupported("What-if data tables are not calculated.")
    if not context.engine.knows(name):
        raise Unsupported(f"{name} is not a function that xlsolar can calculate.{suggest(name, FUNCTIONS)}", "#NAME?")


def call_library(context: Context, name: str, *arguments: Value) -> Value:
    guard(name, arguments)
    result = context.engine.call(name, [_sendable(context, argument) for argument in arguments])
    if isinstance(result, list):
        context.spend(len(result) * len(result[0]))
    elif isinstance(result, CellError):
        return _origin(context, result, arguments)
    return result


def _sendable(context: Context, value: Value) -> Value:
    if isinstance(value, Areas):
        return [[cell] for area in value.parts for row in context.grid(area) for cell in row]
    if callable(value):
        raise Unsupported("The formula engine cannot take a LAMBDA as an argument.")
    if not isinstance(value, Area):
        return value
    if value.size <= SMALL_RANGE:
        return context.grid(value)
    context.settle(value)
    area = context.trimmed(value)
    check_array_size(area.height, area.width)
    context.spend(area.size // SMALL_RANGE)
    return area


def _origin(context: Context, error: CellError, arguments: tuple[Value, ...]) -> CellError:
    """The same error among the arguments, which has the first reason; or else this one."""
    for argument in arguments:
        for part in argument.parts if isinstance(argument, Areas) else [argument]:
            # A lookup that finds nothing is common, and must not cost a pass over its table.
            if part is OMITTED or (error.code == "#N/A" and isinstance(part, Area) and part.size > SMALL_RANGE):
                continue
            for cell in chain.from_iterable(context.grid(part)):
                if type(cell) is CellError and cell == error:
                    return cell
    return error
