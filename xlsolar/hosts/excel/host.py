"""Installs into Excel for Windows, removes from it, and checks it."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import metadata
from pathlib import Path, PureWindowsPath

from pyopenvba.exceptions import PyOpenVBAError

from xlsolar.files import write_atomically
from xlsolar.hosts.excel.addin import ADDIN, Target, build_addin, is_current
from xlsolar.hosts.machine import REINSTALL, Finding, Host, HostError

_ELSEWHERE = 'LibreOffice Calc runs the formulas here, and "xlsolar recalc BOOK" updates a workbook\'s values.'
_TRUST_CENTER = "in Excel under File > Options > Trust Center > Trust Center Settings"

# Registry values that keep the add-in from running, by their place under Office's key.
_BLOCKS = {
    (r"Common", "VBAOff"): Finding("VBA is switched off.", "Ask your administrator to allow VBA."),
    (r"Excel\Security", "DisableAllAddins"): Finding(
        "Excel disables all add-ins.", f'Clear "Disable all Application Add-ins" {_TRUST_CENTER} > Add-ins.'
    ),
    (r"Excel\Security", "RequireAddinSig"): Finding(
        "Excel loads only signed add-ins.", f"Clear the box that requires signed add-ins {_TRUST_CENTER} > Add-ins."
    ),
    (r"Excel\Security\Trusted Locations", "AllLocationsDisabled"): Finding(
        "Excel trusts no folder, so it blocks the add-in's macros.",
        f'Clear "Disable all Trusted Locations" {_TRUST_CENTER} > Trusted Locations.',
    ),
}
_USER_SETTINGS = r"HKEY_CURRENT_USER\Software\Microsoft\Office\16.0"
_POLICIES = [rf"{hive}\Software\Policies\Microsoft\Office\16.0" for hive in ("HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE")]


class Excel(Host):
    title = "Excel"

    def files(self) -> dict[str, bytes]:
        return {ADDIN: build_addin(self._target())}

    def absence(self) -> str:
        if self.machine.platform == "darwin":
            return f"Excel for Mac cannot run xlwings functions: it only shows a workbook's stored values. {_ELSEWHERE}"
        if self.machine.platform != "win32":
            return f"The Excel add-in needs Windows. {_ELSEWHERE}"
        is_registered = self.machine.registry(r"HKEY_CLASSES_ROOT\Excel.Application\CLSID", "")
        if is_registered or self._is_from_store() or self.addin.exists():
            return ""
        return 'Excel was not found. If it is installed, run "xlsolar install excel".'

    def install(self) -> str:
        if self.machine.platform != "win32":
            raise HostError(self.absence())
        self.addin.parent.mkdir(parents=True, exist_ok=True)
        with self._unless_in_use():
            write_atomically(self.addin, build_addin(self._target()))
        if faults := [" ".join(finding) for finding in self._check_surroundings() if finding.cure]:
            raise HostError("\n".join([f"Installed {self.addin}, but it may not run yet.", *faults]))
        return f"Installed {self.addin}."

    def uninstall(self) -> bool:
        if self.machine.platform != "win32" or not self.addin.exists():
            return False
        with self._unless_in_use():
            self.addin.unlink()
        return True

    def diagnose(self) -> Iterator[Finding]:
        yield self._check_addin()
        yield self.machine.check_python("xlwings.com_server", "xlsolar.hosts.excel.server")
        yield from self._check_surroundings()
        python = self.machine.python
        synced = [self.machine.environ.get(name) for name in ("ONEDRIVE", "ONEDRIVECOMMERCIAL", "ONEDRIVECONSUMER")]
        if any(folder and python.is_relative_to(folder) for folder in synced):
            yield Finding(
                f"Python is in a OneDrive folder, whose files may be locked or only online: {python}",
                "Install xlsolar outside OneDrive. Workbooks may stay there.",
            )

    @property
    def addin(self) -> Path:
        """Excel loads what is in XLSTART at each start, and trusts it."""
        return self.machine.folder("APPDATA", "AppData", "Roaming") / "Microsoft" / "Excel" / "XLSTART" / ADDIN

    @contextmanager
    def _unless_in_use(self) -> Iterator[None]:
        try:
            yield
        except PermissionError:
            raise HostError(f"{self.addin} is in use or read-only. Close Excel, then try again.") from None

    def _target(self) -> Target:
        python, dll_folder = PureWindowsPath(self.machine.python), PureWindowsPath(self._dll_folder())
        return Target(python, dll_folder, metadata.version("xlwings"))

    def _dll_folder(self) -> Path:
        """pip puts the DLLs at the root of the environment, or in the user's own folder with --user."""
        beside = self.machine.python.parent
        recorded = [
            Path(file.locate()).resolve().parent for file in metadata.files("xlwings") or () if file.suffix == ".dll"
        ]
        folders = [*recorded, beside, beside.parent]
        return next((folder for folder in folders if _has_dll(folder)), beside)

    def _is_from_store(self) -> bool:
        packages = self.machine.folder("LOCALAPPDATA", "AppData", "Local") / "Packages"
        return (packages / "Microsoft.Office.Desktop_8wekyb3d8bbwe").exists()

    def _check_addin(self) -> Finding:
        cure = REINSTALL.format("excel")
        if not self.addin.exists():
            return Finding(f"The add-in is missing: {self.addin}", cure)
        try:
            if not is_current(self.addin, self._target()):
                return Finding("The add-in was built for another Python, or another xlsolar or xlwings.", cure)
        except (PyOpenVBAError, zipfile.BadZipFile):
            return Finding(f"The add-in is damaged: {self.addin}", cure)
        return Finding(f"The add-in is installed: {self.addin}")

    def _check_surroundings(self) -> Iterator[Finding]:
        if _has_dll(folder := self._dll_folder()):
            yield Finding(f"The DLL of xlwings is in {folder}")
        else:
            version = metadata.version("xlwings")
            yield Finding(
                "The DLL of xlwings is missing. A virus scanner may have removed it.",
                f'Run "pip install --force-reinstall --no-deps xlwings=={version}", then "xlsolar install excel".',
            )
        if self._is_from_store():
            yield Finding(
                "Excel is from the Microsoft Store, whose sandbox cannot reach Python.",
                "Remove it, and install the desktop version from your Microsoft account.",
            )
        if "WindowsApps" in self.machine.base_prefix.parts:
            yield Finding(
                "Python is from the Microsoft Store, which hides the files that it writes from Excel.",
                "Install Python from python.org, and xlsolar into that.",
            )
        yield from list(self._blocks()) or [Finding("No Trust Center setting blocks the add-in.")]

    def _blocks(self) -> Iterator[Finding]:
        for (place, name), finding in _BLOCKS.items():
            policies = [self.machine.registry(rf"{root}\{place}", name) for root in _POLICIES]
            if 1 in policies:
                yield finding._replace(cure=f"A policy sets {name}. Ask your administrator to lift it.")
            elif 0 not in policies and self.machine.registry(rf"{_USER_SETTINGS}\{place}", name) == 1:
                yield finding


def _has_dll(folder: Path) -> bool:
    return any((folder / f"xlwings{bits}-{metadata.version('xlwings')}.dll").exists() for bits in (32, 64))
