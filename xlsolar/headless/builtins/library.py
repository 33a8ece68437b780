"""Handing one call to the engine: ranges in the form that it reads best, and reasons kept for errors."""

from collections.abc import Iterable
from itertools import chain

from xlsolar.functions import FUNCTIONS, CellError
from xlsolar.functions.frame.kinds import suggest
from xlsolar.headless.book import Area
from xlsolar.headless.builtins.guards import guard
from xlsolar.headless.formula.context import Context
from xlsolar.headless.formula.values import Areas, Value
from xlsolar.headless.limits import Unsupported

SHORT_RANGE = 100  # rows; up to here, sending the values costs less than keeping a copy in the engine


def require_known(context: Context, name: str) -> None:
    if name == "TABLE":
        raise Unsupported("What-if data tables are not calculated.")
    if not context.engine.knows(name):
        raise Unsupported(f"{name} is not a function that xlsolar can calculate.{suggest(name, FUNCTIONS)}", "#NAME?")


def call_library(context: Context, name: str, *arguments: Value) -> Value:
    sent = [_sendable(context, argument) for argument in arguments]
    guard(name, sent)
    result = context.engine.call(name, sent)
    if isinstance(result, list):
        context.spend(len(result) * len(result[0]))
    elif isinstance(result, CellError) and name not in ("MATCH", "XMATCH"):
        return _origin(result, sent)
    return result


def _sendable(context: Context, value: Value) -> Value:
    if isinstance(value, Areas):
        return [[cell] for area in value.parts for row in context.grid(area) for cell in row]
    if callable(value):
        raise Unsupported("The formula engine cannot take a LAMBDA as an argument.")
    if isinstance(value, list):
        context.spend(len(value) * len(value[0]))
    if not isinstance(value, Area):
        return value
    area = context.trimmed(value)
    if area.height <= SHORT_RANGE or not context.engine.has_room_for(area):
        return context.grid(value)
    context.settle(value)
    context.spend(area.size // SHORT_RANGE)
    return area


def _origin(error: CellError, arguments: list[Value]) -> CellError:
    """The same error among the arguments, which has the first reason; or else this one."""
    for argument in arguments:
        if isinstance(argument, Area):
            cells: Iterable[Value] = map(argument.sheet.values.get, argument.cell_keys())
        else:
            cells = chain.from_iterable(argument) if isinstance(argument, list) else [argument]
        for cell in cells:
            if type(cell) is CellError and cell == error:
                return cell
    return error
