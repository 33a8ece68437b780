"""The child process of Calc. It answers pickled calls from standard input until that closes."""

import math
import os
import pickle
import struct
import sys
from typing import Any

from xlsolar.hosts.calc.inside.child import PROTOCOL, READY, receive

# Calc reads the low bits of a NaN as the number of an error.
_ERROR_NUMBERS = {"#NUM!": 503, "#VALUE!": 519, "#REF!": 524, "#NAME?": 525, "#DIV/0!": 532, "#N/A": 32767}
_ERROR_CODES = {number: code for code, number in _ERROR_NUMBERS.items()}
_QUIET_NAN = 0x7FF8 << 48


def error_as_nan(code: str) -> float:
    nan: float = struct.unpack("d", struct.pack("Q", _QUIET_NAN | _ERROR_NUMBERS.get(code, 519)))[0]
    return nan


def serve() -> None:
    # Only replies may reach the pipe: whatever a library prints goes to standard error.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())

    from xlsolar.functions import CellError
    from xlsolar.hosts.replies import flat_reply, result_of

    def read(value: Any) -> Any:
        if isinstance(value, tuple):
            return [cell if type(cell) is float and cell == cell else read(cell) for cell in value]
        if isinstance(value, float) and math.isnan(value):
            number = struct.unpack("Q", struct.pack("d", value))[0] & 0xFFFF
            return CellError(_ERROR_CODES.get(number, "#VALUE!"))
        return float(value) if isinstance(value, int) else value

    replies.write(f"{READY}\n".encode())
    while True:
        replies.flush()
        try:
            name, arguments = receive(sys.stdin.buffer)
        except EOFError:
            return
        pickle.dump(flat_reply(result_of(name, read(arguments)), error_as_nan), replies, PROTOCOL)


if __name__ == "__main__":
    serve()
