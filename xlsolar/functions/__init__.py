"""The worksheet functions. Hosts need only what this module names."""

from xlsolar.functions.catalogue import FUNCTIONS, SUBJECTS, find_function, python_api
from xlsolar.functions.frame.calls import Outcome, evaluate
from xlsolar.functions.frame.cells import Cell, Grid
from xlsolar.functions.frame.declaration import Function, Parameter
from xlsolar.functions.frame.errors import CellError, RangeWarning, SolarError

__all__ = [
    "FUNCTIONS",
    "SUBJECTS",
    "Cell",
    "CellError",
    "Function",
    "Grid",
    "Outcome",
    "Parameter",
    "RangeWarning",
    "SolarError",
    "evaluate",
    "find_function",
    "python_api",
]
