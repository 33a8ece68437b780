"""Headless mode against the results that Excel stored in real workbooks."""

from tests.benchmarks.measure import Measurement
from tests.headless.real_files import compare
from tests.support import shared


def figures():
    # The functions of udf_tests.xlsm are another add-in's.
    paths = [path for path in sorted(shared("workbooks").glob("*.xls?")) if path.name != "udf_tests.xlsm"]
    results = [compare(path.read_bytes()) for path in paths]
    cells, missed = sum(total for total, _ in results), sum(len(misses) for _, misses in results)
    what = f"{missed} of {cells:,} formula cells in {len(paths)} workbooks differ from Excel's values"
    yield Measurement(what, 100 * missed / cells, 3, "%")
