"""Formulas that are copies of each other share one template, which is parsed and compiled once."""

from functools import cached_property

from xlsolar.headless.addresses import LAST_COLUMN, LAST_ROW, ROW, column_letters, column_number
from xlsolar.headless.formula.syntax import Node, parse
from xlsolar.headless.formula.tokens import CORNER, tokenize
from xlsolar.headless.limits import WorkbookError


class Template:
    """A formula, without its "=", as it reads in the cell `key`."""

    def __init__(self, text: str, key: int) -> None:
        self.text = text
        self.key = key
        self.pattern, self.row_offsets, self.column_offsets = _pattern(text, *divmod(key, ROW))

    @cached_property
    def tree(self) -> Node | WorkbookError:
        try:
            return parse(self.text, self.key)
        except WorkbookError as error:
            return error

    def text_at(self, key: int) -> str:
        """The formula as it reads when copied to another cell."""
        row, column = divmod(key, ROW)
        return self.pattern.format(
            [(row + offset - 1) % LAST_ROW + 1 for offset in self.row_offsets],
            [column_letters((column + offset - 1) % LAST_COLUMN + 1) for offset in self.column_offsets],
        )


class Templates:
    """The templates of one sheet."""

    def __init__(self) -> None:
        self._known: dict[tuple[object, ...], Template] = {}
        self._last_in_column: dict[int, Template] = {}

    def find(self, text: str, key: int) -> Template:
        # Most formulas are filled down, and printing the one above is far cheaper than reading this one.
        template = self._last_in_column.get(key % ROW)
        if template is None or template.text_at(key) != text:
            new = Template(text, key)
            template = self._known.setdefault((new.pattern, new.row_offsets, new.column_offsets), new)
            self._last_in_column[key % ROW] = template
        return template


def _pattern(text: str, row: int, column: int) -> tuple[str, tuple[int, ...], tuple[int, ...]]:
    """A format string over two lists, the relative rows and columns; and the distances of each from the cell."""
    try:
        areas = [token for token in tokenize(text) if token.kind == "area"]
    except WorkbookError:
        areas = []
    rows: dict[int, int] = {}
    columns: dict[int, int] = {}

    def corner_pattern(corner: str) -> str:
        column_mark, letters, row_mark, digits = CORNER.findall(corner)[0]
        if letters and not column_mark:
            letters = f"{{1[{columns.setdefault(column_number(letters) - column, len(columns))}]}}"
        if digits and not row_mark:
            digits = f"{{0[{rows.setdefault(int(digits) - row, len(rows))}]}}"
        return f"{column_mark}{letters}{row_mark}{digits}"

    pieces, position = [], 0
    for token in areas:
        pieces.append(_verbatim(text[position : token.end - len(token.text)]))
        pieces.append(":".join(map(corner_pattern, token.text.split(":"))))
        position = token.end
    return "".join(pieces) + _verbatim(text[position:]), tuple(rows), tuple(columns)


def _verbatim(text: str) -> str:
    return text.replace("{", "{{").replace("}", "}}")
