"""The built add-in, run in pyOpenVBA's interpreter and model of Excel against the real `CallUDF` of xlwings.

Stand-ins take the place of the one module that calls Windows, of COM, and of the few members that the model lacks.
"""

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.apps.excel._model import Application, Workbook
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, member, method
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBAErrorValue, VBAInt

from tests.hosts.windows_xlwings import OMITTED, com_error_value

_WINDOWS_STAND_IN = """
Public Const XLWINGS_DLL As String = "xlwings.dll"
Function XlSolarLoadDll(ByVal path As String) As Boolean: XlSolarLoadDll = StandIn.LoadDll(path): End Function
Function XlSolarEnterFolder(ByVal path As String) As Boolean: XlSolarEnterFolder = StandIn.Enter(path): End Function
Function XlSolarCurrentFolder() As String: XlSolarCurrentFolder = StandIn.Folder: End Function
Function XlSolarActivate(ByVal line As String) As Object: Set XlSolarActivate = StandIn.Activate(line): End Function
""".replace(": ", "\n")


def parsable(source):
    """pyOpenVBA does not know WithEvents, so the tests fire the events themselves."""
    return source.replace("Private WithEvents ", "Private ")


def to_python(value):
    """What pywin32 makes of a VARIANT."""
    if isinstance(value, VBAArray):
        if value.dimensions == 1:
            return tuple(map(to_python, value.elements()))
        rows, columns = (range(low, high + 1) for low, high in value.bounds)
        return tuple(tuple(to_python(value.get([row, column])) for column in columns) for row in rows)
    if isinstance(value, VBAErrorValue):
        return com_error_value(value.number)
    assert not isinstance(value, VBAObject), "an object would make Python call back into Excel"
    return {id(EMPTY): None, id(MISSING): OMITTED}.get(id(value), int(value) if type(value) is VBAInt else value)


def to_vba(value):
    """What pywin32 makes of a result."""
    if isinstance(value, list | tuple):
        if value and isinstance(value[0], list | tuple):
            by_column = [to_vba(cell) for column in zip(*value, strict=True) for cell in column]
            return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=by_column)
        return VBAArray([(0, len(value) - 1)], items=list(map(to_vba, value)))
    return VBAInt(value, "Long") if type(value) is int else value


class Server(VBAObject):
    def __init__(self, xlwings):
        self.real = xlwings.com_server.XLPython()
        self.is_alive = True
        self.calls = []

    @method
    def CallUDF(self, script, fname, args):
        if not self.is_alive:
            raise VBARuntimeError(462, "The remote server machine does not exist or is unavailable")
        self.calls.append(to_python(args))
        return to_vba(self.real.CallUDF(script, fname, self.calls[-1]))


class Windows(VBAObject):
    def __init__(self, xlwings):
        self.xlwings = xlwings
        self.folder = "C:\\Work"
        self.missing = set()
        self.start_failure = ""
        self.starts = []
        self.server = None

    @member
    def Folder(self):
        return self.folder

    @method
    def Enter(self, path):
        if path not in self.missing:
            self.folder = path
        return path not in self.missing

    @method
    def LoadDll(self, path):
        return path not in self.missing

    @method
    def Activate(self, line):
        self.starts.append((self.folder, line))
        if self.start_failure:
            raise VBARuntimeError(1000, self.start_failure)
        self.server = Server(self.xlwings)
        return self.server


class CommandBar(VBAObject):
    def __init__(self, excel):
        self.excel = excel

    @method
    def Controls(self, index):
        return self

    @member
    def Enabled(self):
        return not self.excel.wizard_is_open


class ExcelModel(ExcelApplication):
    def __init__(self, addin, xlwings, patch):
        super().__init__()
        self.windows = Windows(xlwings)
        self.wizard_is_open = False
        self.described = {}
        self.timers = []
        self.links = {}
        self.addin = self.add_workbook()
        self.addin.name, self.addin.path, self.addin.code_name = addin.name, "C:\\XLSTART", "ThisWorkbook"
        self.addins = {self.addin}
        self._add_missing_members(patch)
        with ExcelFile(addin) as file:
            for name in file.module_names():
                if name != "Sheet1":
                    source = _WINDOWS_STAND_IN if name == "XlSolarWindows" else parsable(file.get_module(name))
                    self.add_module(source, name=name, kind="document" if name == "ThisWorkbook" else "standard")

    def _add_missing_members(self, patch):
        def add(owner, name, getter, *parameters, setter=None):
            spec = MemberSpec(name, "method" if parameters else "property", getter, setter, parameters=parameters)
            patch.setitem(owner._vba_members, name.lower(), spec)

        def macro_options(_, macro, description, category, arguments):
            if self.addin in self.addins:
                raise VBARuntimeError(1004, "Cannot edit a macro on a hidden workbook.")
            self.described[macro] = description, category, () if arguments is MISSING else to_python(arguments)

        def change_link(book, old, new, _kind):
            self.links[book] = [new if link == old else link for link in self.links[book]]

        def set_is_addin(book, value):
            (self.addins.add if value else self.addins.discard)(book)

        add(Application, "MacroOptions", macro_options, "Macro", "Description", "Category", "ArgumentDescriptions")
        add(Application, "OnTime", lambda _, time, macro: self.timers.append(macro), "EarliestTime", "Procedure")
        add(Application, "CommandBars", lambda _, name: CommandBar(self), "Index")
        add(Application, "ThisWorkbook", lambda _: self.addin)
        add(Workbook, "IsAddin", lambda book: book in self.addins, setter=set_is_addin)
        add(Workbook, "LinkSources", lambda book, _: to_vba(self.links.get(book, EMPTY)), "Type")
        add(Workbook, "ChangeLink", change_link, "Name", "NewName", "Type")
        host, known = self.interpreter.host, self.interpreter.host.global_object
        patch.setattr(host, "global_object", lambda name: self.windows if name == "standin" else known(name))

    def fire(self, event, *arguments):
        document = self.addin.vba_document
        self.interpreter.call(document.module.procedure(event), document.module, list(arguments), {}, me=document)

    def start(self):
        """What Excel does on loading the add-in."""
        self.fire("Workbook_Open")
        for macro in self.timers:
            book, _, name = macro.partition("!")
            assert book == f"'{self.addin.name}'"
            self.run(name)

    def call(self, name, *arguments):
        """None is an omitted argument."""
        return self.run(name, *(MISSING if argument is None else to_vba(argument) for argument in arguments))
