"""Builds the add-in: the fixed modules in vba/, and those that are written from the declarations."""

import io
import re
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from string import Template

from pyopenvba import ExcelFile

from xlsolar.functions import FUNCTIONS, Function
from xlsolar.hosts.excel.syntax import CATEGORY, argument_names, is_too_slow_for_wizard, literal
from xlsolar.hosts.machine import PYTHON_FLAGS
from xlsolar.version import __version__

ADDIN = "xlsolar.xlam"
FORMULA_MODULE = "SOLAR"  # a module's name qualifies its functions: SOLAR.INTERCEPT

_OPTIONS = "Option Explicit\nOption Private Module\n"


@dataclass(frozen=True)
class Target:
    """The Python that the add-in starts, and the xlwings in it."""

    python: PureWindowsPath
    dll_folder: PureWindowsPath
    xlwings_version: str


def vba_modules(target: Target) -> dict[str, str]:
    """Each module's code, without the attributes that head it in the file."""
    values = {"addin": ADDIN, "category": CATEGORY, "xlwings": target.xlwings_version}
    modules = {
        path.stem: Template(path.read_text(encoding="ascii")).substitute(values)
        for path in sorted(Path(__file__).with_name("vba").glob("*.bas"))
    }
    named = [(name, function) for function in FUNCTIONS.values() for name in function.names]
    modules[FORMULA_MODULE] = "\n".join(["Option Explicit\n", *(_wrapper(*pair) for pair in named)])
    modules["XlSolarHelp"] = _help_module(named)
    modules["XlSolarSettings"] = _settings_module(target)
    return modules


def build_addin(target: Target) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, ADDIN)
        with ExcelFile.create_new(path) as addin:
            project = addin.vba_project()
            project.delete_module("Module1")
            for name, code in vba_modules(target).items():
                write = addin.set_module if name in addin.module_names() else project.add_module
                write(name, code.replace("\n", "\r\n"))
            addin.save()
        return _with_our_authorship(path)


def _with_our_authorship(path: Path) -> bytes:
    """Excel's list of add-ins would otherwise name the author of the empty template."""
    data = io.BytesIO()
    with zipfile.ZipFile(path) as built, zipfile.ZipFile(data, "w") as result:
        for part in built.infolist():
            content = built.read(part)
            if part.filename == "docProps/core.xml":
                content = re.sub(rb"(<dc:creator>|<cp:lastModifiedBy>)[^<]*", rb"\1xlsolar", content)
            result.writestr(part, content)
    return data.getvalue()


def is_current(path: Path, target: Target) -> bool:
    """Whether the file holds the code that would be built now."""
    with ExcelFile(path) as addin:
        stored = {name: addin.get_module(name).replace("\r\n", "\n") for name in addin.module_names()}
    return all(stored.get(name, "").endswith(code) for name, code in vba_modules(target).items())


def _wrapper(name: str, function: Function) -> str:
    names = argument_names(function)
    declared = [
        argument if parameter.required else f"Optional {argument}"
        for argument, parameter in zip(names, function.parameters, strict=True)
    ]
    fixed = names[:-1] if function.variadic else names
    request = f"Array({', '.join([literal(function.name), *(f'XlSolarRaw({argument})' for argument in fixed)])})"
    if function.variadic:
        declared[-1] = f"ParamArray {names[-1]}()"
        # VBA does not let a ParamArray itself be passed on.
        body = ["Dim rest As Variant", f"rest = {names[-1]}", f"{name} = XlSolarCallWithRest({request}, rest)"]
    else:
        body = [f"{name} = XlSolarCall({request})"]
    if is_too_slow_for_wizard(function):
        body.insert(0, f"If XlSolarInWizard() Then {name} = CVErr(xlErrNA): Exit Function")
    return _procedure("Public Function", f"{name}({', '.join(declared)})", body)


def _help_module(named: list[tuple[str, Function]]) -> str:
    # One Sub for each function, because VBA limits a procedure's size.
    procedures = [_procedure("Public Sub", "XlSolarDescribeAll()", [f"Describe{name}" for name, _ in named])]
    for name, function in named:
        helps = [f"texts({number}) = {literal(each.help)}" for number, each in enumerate(function.parameters, 1)]
        macro = name if name == function.name else f"{FORMULA_MODULE}.{name}"
        describe = f"XlSolarDescribe {literal(macro)}, {literal(function.summary)}"
        body = [f"Dim texts(1 To {len(helps)}) As String", *helps, f"{describe}, texts"] if helps else [describe]
        procedures.append(_procedure("Private Sub", f"Describe{name}()", body))
    return "\n".join([_OPTIONS, *procedures])


def _settings_module(target: Target) -> str:
    serve = "import xlwings; xlwings.serve('$(CLSID)')"  # the DLL fills in the class of the COM server
    settings = {
        "XlSolarPythonFolder": str(target.python.parent),
        "XlSolarDllFolder": str(target.dll_folder),
        "XlSolarCommand": f'".\\{target.python.name}" {" ".join(PYTHON_FLAGS)} -c "{serve}"',
    }
    procedures = [
        _procedure("Public Function", f"{name}() As String", [f"{name} = {literal(value)}"])
        for name, value in settings.items()
    ]
    names = ["Static known As String", 'If known = "" Then']
    names += ['    known = " "', *(f'    known = known & "{name} "' for name in FUNCTIONS), "End If"]
    procedures.append(_procedure("Public Function", "XlSolarNames() As String", [*names, "XlSolarNames = known"]))
    return "\n".join([f"' Written by xlsolar {__version__}.\n{_OPTIONS}", *procedures])


def _procedure(kind: str, head: str, body: list[str]) -> str:
    return "\n".join([f"{kind} {head}", *(f"    {line}" for line in body), f"End {kind.split()[-1]}", ""])
