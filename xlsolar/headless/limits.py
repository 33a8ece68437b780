"""What headless mode refuses, and the limits that keep any file from exhausting the machine."""

MAX_UNPACKED_BYTES = 1_000_000_000
MAX_PARTS = 20_000
MAX_CELLS = 5_000_000
MAX_XML_TAGS = 25_000_000
MAX_FORMULA_LENGTH = 32_767  # Excel shows at most 8,192 characters, but stores longer spellings
MAX_NESTING = 100  # Excel allows 64 levels of functions
MAX_ARRAY_CELLS = 2_500_000
MAX_STEPS = 30_000_000  # array elements that one formula may work through
MAX_TEXT_LENGTH = 32_767  # Excel's own limit
MAX_TEXT_MADE = 1_000_000_000  # characters, by all formulas together
MAX_SPILL_PASSES = 25

TOO_DEEP = "The formula, its names or its LAMBDAs are nested too deeply, or in a circle."


class WorkbookError(ValueError):
    """An unreadable file, a bad setting or a formula that is not one. The message names the cause."""


class Unsupported(Exception):
    """Excel could calculate this, but we cannot. It is no error value, so IFERROR cannot hide it."""

    def __init__(self, cause: str, code: str = "") -> None:
        super().__init__(cause)
        self.code = code
