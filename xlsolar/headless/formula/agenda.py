"""The formulas of a sheet that have no value yet, kept so that any range can be checked for them quickly."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator

from xlsolar.headless.addresses import ROW
from xlsolar.headless.book import Area, Formula


class NotYet(Exception):
    """A formula read cells that wait for their own calculation. It is run again after them."""

    def __init__(self, formulas: Iterator[Formula]) -> None:
        self.formulas = formulas


class Agenda:
    def __init__(self, formulas: Iterable[Formula]) -> None:
        self.waiting = {key: formula for formula in formulas for key in formula.cell_keys()}
        self._keys_by_column: dict[int, list[int]] = defaultdict(list)
        for key in sorted(self.waiting):
            self._keys_by_column[key % ROW].append(key)
        self._columns = sorted(self._keys_by_column)

    def tick_off(self, formula: Formula) -> None:
        for key in formula.cell_keys():
            self.waiting.pop(key, None)

    def within(self, area: Area) -> Iterator[Formula]:
        """The waiting formulas in an area. Each comes up again until it is ticked off."""
        columns = self._columns
        for column in columns[bisect_left(columns, area.left) : bisect_left(columns, area.right + 1)]:
            while formula := self._first(self._keys_by_column[column], area.top * ROW, (area.bottom + 1) * ROW):
                yield formula

    def _first(self, keys: list[int], start: int, stop: int) -> Formula | None:
        first = index = bisect_left(keys, start)
        found = None
        while index < len(keys) and keys[index] < stop and not (found := self.waiting.get(keys[index])):
            index += 1
        del keys[first:index]  # so that a running total does not pass over the same finished cells again
        return found
