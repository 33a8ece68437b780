"""Lets a Linux distribution's LibreOffice start from a terminal in which our virtual environment is active.

That LibreOffice embeds the system's Python, which takes the first python3 on PATH for its home, and then cannot find
its own `uno` module. One line in the environment adds that module's folder, for LibreOffice only.
"""

from contextlib import suppress
from pathlib import Path

from xlsolar.files import write_atomically
from xlsolar.hosts.machine import HostError, Machine

_FILE = "xlsolar-libreoffice.pth"
_SYSTEM_PYTHON = "/usr/bin/python3"
_WHERE_IS_UNO = "import sys, uno; print(uno.__file__); print('python%d.%d' % sys.version_info[:2])"


def add_bridge(machine: Machine, program_folder: Path) -> None:
    if machine.platform != "linux" or (program_folder / "uno.py").exists():
        return
    # The formulas work without it wherever LibreOffice is started from the desktop.
    with suppress(HostError, PermissionError):
        uno, version = machine.run([_SYSTEM_PYTHON, "-I", "-c", _WHERE_IS_UNO]).splitlines()[-2:]
        site = machine.prefix / "lib" / version / "site-packages"
        if machine.prefix != machine.base_prefix or site.exists():
            site.mkdir(parents=True, exist_ok=True)
            line = f"import sys; {str(program_folder)!a} in sys.path and sys.path.append({str(Path(uno).parent)!a})\n"
            write_atomically(site / _FILE, line.encode())


def remove_bridge(machine: Machine) -> None:
    for path in list(machine.prefix.glob(f"lib/python*/site-packages/{_FILE}")):
        path.unlink()
        # These are empty, and ours, only where the system's Python is of another version.
        with suppress(OSError):
            path.parent.rmdir()
            path.parent.parent.rmdir()
