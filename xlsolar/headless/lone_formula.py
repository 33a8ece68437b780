"""One formula, outside any workbook."""

from xlsolar.functions import CellError, Outcome
from xlsolar.headless.book import Book, Sheet
from xlsolar.headless.formula.compiler import A1, Interpreter
from xlsolar.headless.formula.templates import Template
from xlsolar.headless.limits import TOO_DEEP, Unsupported, WorkbookError


def evaluate_formula(text: str) -> Outcome:
    """What a formula gives on an empty sheet. An array comes as rows, and each error carries its reason.

    Raises WorkbookError where the text is no formula, or is one that cannot be calculated here.
    """
    template = Template(text.strip().removeprefix("="), A1)
    if isinstance(template.tree, WorkbookError):
        raise template.tree
    sheet = Sheet("Sheet1")
    interpreter = Interpreter(Book({"sheet1": sheet}))
    context = interpreter.context
    try:
        grid = context.grid(interpreter.run(sheet, A1, template, True))
    except Unsupported as limit:
        if limit.code:
            return Outcome(CellError(limit.code, str(limit)))
        raise WorkbookError(str(limit)) from None
    except RecursionError:
        raise WorkbookError(TOO_DEEP) from None
    value = context.contents([[0.0 if cell is None else cell for cell in row] for row in grid])
    return Outcome(value, tuple(dict.fromkeys(context.warnings)))
