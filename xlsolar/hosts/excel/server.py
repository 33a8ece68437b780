"""The one xlwings function that the add-in calls."""

from typing import Any

import xlwings as xw

from xlsolar.hosts.excel.values import ERROR_NUMBERS, from_excel
from xlsolar.hosts.replies import flat_reply, result_of


@xw.func
@xw.arg("name", "raw")
@xw.arg("arguments", "raw")
@xw.ret("raw")
def call(name: str, *arguments: Any) -> list[list[Any]]:
    """One row, which xlwings hands to VBA as a plain array. Among its cells, an integer is an error's number."""
    result = result_of(name, list(map(from_excel, arguments)))
    return [flat_reply(result, lambda code: ERROR_NUMBERS.get(code, ERROR_NUMBERS["#VALUE!"]))]
