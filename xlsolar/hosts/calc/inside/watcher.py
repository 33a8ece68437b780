"""Respells our calls when a workbook opens and when its cells are edited. No other cell is written."""

from __future__ import annotations

import contextlib
from typing import Any

import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.document import XDocumentEventListener
from com.sun.star.util import XChangesListener

from .formulas import respell

_ERROR_INFOBAR = 3
_LOCKED = "{} is protected, so its formula could not be adapted to Calc and may be wrong. Unprotect, save and reopen."


def show_message(window: Any, message: str) -> bool:
    """A bar above the sheet: a dialog would stop the calculation. False where there is no window for it."""
    if not hasattr(window, "appendInfobar"):
        return False
    if window.hasInfobar("xlsolar"):
        window.removeInfobar("xlsolar")
    window.appendInfobar("xlsolar", "xlsolar", message, _ERROR_INFOBAR, (), True)
    return True


class Watcher(unohelper.Base, XCallback, XDocumentEventListener, XChangesListener):
    def __init__(self, names: dict[str, str]) -> None:
        self.names = names
        self.unshown: dict[str, str] = {}  # for each workbook seen, a message that waits for its window

    def start(self, context: Any) -> None:
        broadcaster = context.getValueByName("/singletons/com.sun.star.frame.theGlobalEventBroadcaster")
        broadcaster.addDocumentEventListener(self)
        # Where a user's own macro took our events, a formula has started us: open workbooks must wait for its end.
        desktop = context.getValueByName("/singletons/com.sun.star.frame.theDesktop")
        context.ServiceManager.createInstance("com.sun.star.awt.AsyncCallback").addCallback(self, desktop)

    def notify(self, desktop: Any) -> None:
        for book in list(desktop.Components):
            self._watch(book)

    def documentEventOccured(self, event: Any) -> None:
        if event.EventName in ("OnCreate", "OnLoadFinished", "OnViewCreated"):
            self._watch(event.Source)

    def changesOccurred(self, event: Any) -> None:
        changed = [change.ReplacedElement for change in event.Changes if change.Accessor == "cell-change"]
        edits = [edit for cells in changed for edit in self._edits(cells)]
        undo = event.Source.getUndoManager()
        with contextlib.ExitStack() as stack:
            if edits and undo.isUndoPossible():
                undo.enterHiddenUndoContext()
                stack.callback(undo.leaveUndoContext)
            for cell, formula in edits:
                _write(cell, formula)

    def disposing(self, _event: Any) -> None:
        """No workbook is held, so none is let go."""

    def _watch(self, book: Any) -> None:
        if not hasattr(book, "Sheets"):
            return
        key = book.RuntimeUID
        if key not in self.unshown:
            book.addChangesListener(self)
            self.unshown[key] = self._respell_book(book)
        if self.unshown[key] and show_message(book.CurrentController, self.unshown[key]):
            self.unshown[key] = ""

    def _respell_book(self, book: Any) -> str:
        """Returns what the user must be told."""
        defined = [name for scope in (book, *book.Sheets) for name in scope.NamedRanges]
        names = [name for name in defined if respell(name.Content, self.names) != name.Content]
        edits = [edit for sheet in book.Sheets for edit in self._edits(sheet)]
        if not (names or edits):
            return ""
        with contextlib.ExitStack() as stack:
            stack.callback(book.setModified, book.isModified())
            # A file that was opened read-only still recalculates.
            stack.callback(setattr, book, "IsChangeReadOnlyEnabled", book.IsChangeReadOnlyEnabled)
            book.IsChangeReadOnlyEnabled = True
            book.getUndoManager().lock()
            stack.callback(book.getUndoManager().unlock)
            for name in names:
                name.Content = respell(name.Content, self.names)
            refused = [cell for cell, formula in edits if not _write(cell, formula)]
        return _LOCKED.format(refused[0].AbsoluteName.replace("$", "")) if refused else ""

    def _edits(self, cells: Any) -> list[tuple[Any, str]]:
        # Calc's own search picks the few candidates, far faster than a loop here could.
        search = cells.createSearchDescriptor()
        search.SearchRegularExpression = True
        search.SearchString = (
            r"(?si)^(?=.*(?:[(;,]\s*[;,]|[;,]\s*\)|!|SOLAR\.|_xludf\.|\bINTERCEPT\())"
            rf".*(?:{'|'.join(self.names)})\("
        )
        found = cells.findAll(search)
        formulas = [(cell, cell.Formula) for cell in found.Cells if cell.Type.value == "FORMULA"] if found else []
        return [(cell, respelt) for cell, written in formulas if (respelt := respell(written, self.names)) != written]


def _write(cell: Any, formula: str) -> bool:
    """False where the cell is protected."""
    if cell.CellProtection.IsLocked and cell.Spreadsheet.isProtected():
        return False
    if not cell.ArrayFormula:
        cell.Formula = formula
    elif cell.Formula != formula:
        block = cell.Spreadsheet.createCursorByRange(cell)
        block.collapseToCurrentArray()
        block.ArrayFormula = formula[1:-1]
    return True
