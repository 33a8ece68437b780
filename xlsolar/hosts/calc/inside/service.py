"""The UNO service that Basic calls. Its interface is one of LibreOffice's own, so it needs no type library."""

from __future__ import annotations

from typing import Any

import unohelper
from com.sun.star.sheet import XFunctionAccess

from .child import Child, ChildFailed
from .watcher import Watcher, show_message


class Functions(unohelper.Base, XFunctionAccess):
    """Answers the Basic functions with a flat reply, or with nothing where Python cannot be reached."""

    def __init__(self, context: Any, child: Child) -> None:
        self.context = context
        self.child = child
        self.has_complained = False

    def callFunction(self, name: str, arguments: tuple[Any, ...]) -> tuple[Any, ...] | None:
        try:
            reply = self.child.ask(name, arguments)
        except ChildFailed as failure:
            self._complain_once(f'{failure} Run "xlsolar doctor" in a terminal.')
            return None
        self.has_complained = False
        return tuple(reply)

    def _complain_once(self, message: str) -> None:
        if not self.has_complained:
            frame = self.context.getValueByName("/singletons/com.sun.star.frame.theDesktop").getCurrentFrame()
            self.has_complained = show_message(frame and frame.getController(), message)


def implementations(command: list[str], names: dict[str, str]) -> Any:
    def create(context: Any) -> Functions:
        # Basic asks again for each workbook, and there must be one child and one watcher.
        if not made:
            made.append(Functions(context, Child(command)))
            Watcher(names).start(context)
        return made[0]

    made: list[Functions] = []
    helper = unohelper.ImplementationHelper()
    helper.addImplementation(create, "org.xlsolar.Functions", ())
    return helper
