"""Calculating formulas and workbooks without Excel.

Names load on first use, so that one formula does not pay for the machinery of files.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from xlsolar.headless.limits import WorkbookError

if TYPE_CHECKING:
    from xlsolar.headless.findings import Finding
    from xlsolar.headless.lone_formula import evaluate_formula
    from xlsolar.headless.recalculation import Check, Recalculation, check, recalc, recalculate

__all__ = ["Check", "Finding", "Recalculation", "WorkbookError", "check", "evaluate_formula", "recalc", "recalculate"]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = "lone_formula" if name == "evaluate_formula" else "recalculation"
    return getattr(import_module(f"{__name__}.{home}"), name)
