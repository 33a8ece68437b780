"""Single-cell calls in a real LibreOffice: one for each hour of a year."""

import shutil
import tempfile
from pathlib import Path

from tests.benchmarks.measure import Measurement, best_times
from tests.hosts.office import Scratch

HOURS = 8760
OURS = "=PTC_EFF(A{row};2.5;0.3;0.034;6.5;9.8;0.8;0.95)"
NATIVE = "=0.8*0.95-9.8*PI()*0.034*6.5/(2.5*A{row})"


def bench_calc():
    if shutil.which("soffice") is None:
        print("skipped: the Calc benchmark needs LibreOffice")
        return
    with tempfile.TemporaryDirectory() as folder:
        scratch = Scratch(Path(folder))
        assert scratch.xlsolar("install").exit_code == 0
        with scratch.running() as calc:
            ours, our_values = _recalculation(calc, OURS)
            native, native_values = _recalculation(calc, NATIVE)
    assert max(abs(a - b) for [a], [b] in zip(our_values, native_values, strict=True)) < 1e-12
    yield Measurement("8,760 single-cell PTC_EFF calls recalculate in Calc", ours, 5, "s")
    yield Measurement("the same, against the sum as a native formula", ours / native, None)


def _recalculation(calc, formula):
    calc.open()
    calc.put(f"A1:A{HOURS}", [[100 + row / 10] for row in range(HOURS)])
    calc.put_formulas(f"B1:B{HOURS}", [[formula.format(row=row)] for row in range(1, HOURS + 1)])
    return best_times(calc.recalculate, rounds=3)[0], calc.values(f"B1:B{HOURS}")
