"""Calls of functions: ours, the engine's, and those of Excel's that the engine lacks or gets wrong."""

from xlsolar.headless.builtins import aggregates, arrays, lambdas, logic, lookup, matrices, numbers, references, text
from xlsolar.headless.builtins.binding import BUILTINS, bind
from xlsolar.headless.builtins.ours import call_ours
from xlsolar.headless.builtins.signatures import kinds_of

__all__ = [
    "BUILTINS",
    "aggregates",
    "arrays",
    "bind",
    "call_ours",
    "kinds_of",
    "lambdas",
    "logic",
    "lookup",
    "matrices",
    "numbers",
    "references",
    "text",
]
