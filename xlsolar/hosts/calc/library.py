"""Our one module in the profile's Standard library, the only library whose functions a cell can always call."""

import re
from pathlib import Path
from xml.sax.saxutils import escape

from lxml import etree

from xlsolar.files import write_atomically
from xlsolar.hosts.machine import HostError

MODULE = "XlSolar"

# The index is edited as text, so that all else in it stays byte for byte.
_ENTRY = f' <library:element library:name="{MODULE}"/>\n'.encode()
_ANY_ENTRY = re.compile(rb'[ \t]*<library:element\s+library:name="%b"\s*/>\r?\n?' % MODULE.encode())
_END = b"</library:library>"
_EMPTY_LIBRARY = re.compile(rb"(<library:library\s[^>]*)/>")


class StandardLibrary:
    def __init__(self, profile: Path) -> None:
        self.index = profile / "user" / "basic" / "Standard" / "script.xlb"
        self.module = self.index.with_name(f"{MODULE}.xba")

    def add(self, source: str) -> None:
        index = _EMPTY_LIBRARY.sub(rb"\1>\n" + _END, self.index.read_bytes())
        if _END not in index:
            raise HostError(f"{self.index} is damaged. Start LibreOffice in safe mode to restore it, then try again.")
        module = (
            '<?xml version="1.0" encoding="UTF-8"?>\n'
            '<!DOCTYPE script:module PUBLIC "-//OpenOffice.org//DTD OfficeDocument 1.0//EN" "module.dtd">\n'
            f'<script:module xmlns:script="http://openoffice.org/2000/script" script:name="{MODULE}" '
            f'script:language="StarBasic">{escape(source)}</script:module>\n'
        )
        write_atomically(self.module, module.encode())
        if not _ANY_ENTRY.search(index):
            write_atomically(self.index, index.replace(_END, _ENTRY + _END))

    def remove(self) -> None:
        if self._is_listed():
            write_atomically(self.index, _ANY_ENTRY.sub(b"", self.index.read_bytes()))
        self.module.unlink(missing_ok=True)

    def source(self) -> str | None:
        """The module's code, or None where LibreOffice would not load it."""
        try:
            return str(etree.fromstring(self.module.read_bytes()).text) if self._is_listed() else None
        except (FileNotFoundError, etree.XMLSyntaxError):
            return None

    def _is_listed(self) -> bool:
        return self.index.exists() and bool(_ANY_ENTRY.search(self.index.read_bytes()))
