"""Respells our calls when a workbook opens and when its cells are edited. No other cell is written."""

from __future__ import annotations

import contextlib
from typing import Any

import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.document import XDocumentEventListener
from com.sun.star.util import XChangesListener

from .formulas import respell


class Watcher(unohelper.Base, XCallback, XDocumentEventListener, XChangesListener):
    def __init__(self, names: dict[str, str]) -> None:
        self.names = names
        self.watched: set[str] = set()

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
        if event.EventName in ("OnCreate", "OnLoadFinished"):
            self._watch(event.Source)

    def changesOccurred(self, event: Any) -> None:
        undo = event.Source.getUndoManager()
        with contextlib.ExitStack() as stack:
            if undo.isUndoPossible():
                undo.enterHiddenUndoContext()
                stack.callback(undo.leaveUndoContext)
            for change in event.Changes:
                if change.Accessor == "cell-change":
                    self._respell_cells(change.ReplacedElement)

    def disposing(self, _event: Any) -> None:
        """Nothing is held for a workbook."""

    def _watch(self, book: Any) -> None:
        if not hasattr(book, "Sheets") or book.RuntimeUID in self.watched:
            return
        self.watched.add(book.RuntimeUID)
        book.addChangesListener(self)
        was_modified, undo = book.isModified(), book.getUndoManager()
        undo.lock()
        try:
            for scope in (book, *book.Sheets):
                self._respell_names(scope.NamedRanges)
            for sheet in book.Sheets:
                self._respell_cells(sheet)
        finally:
            undo.unlock()
        if book.isModified() and not was_modified:
            book.setModified(False)

    def _respell_names(self, defined_names: Any) -> None:
        for name in defined_names:
            if (formula := respell(name.Content, self.names)) != name.Content:
                name.Content = formula

    def _respell_cells(self, cells: Any) -> None:
        # Calc's own search picks the few candidates, so that a large workbook opens no slower.
        search = cells.createSearchDescriptor()
        search.SearchRegularExpression = True
        search.SearchString = (
            rf"(?si)^(?=.*(?:{'|'.join(self.names)})\()"
            r".*(?:[(;,]\s*[;,]|[;,]\s*\)|!|SOLAR\.|_xludf\.|\bINTERCEPT\()"
        )
        found = cells.findAll(search)
        for cell in list(found.Cells) if found else ():
            written = cell.Formula
            if cell.Type.value != "FORMULA" or (formula := respell(written, self.names)) == written:
                continue
            if cell.ArrayFormula:
                block = cell.Spreadsheet.createCursorByRange(cell)
                block.collapseToCurrentArray()
                block.ArrayFormula = formula[1:-1]
            else:
                cell.Formula = formula
