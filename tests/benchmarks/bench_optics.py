"""Speed and memory of the intercept factor's methods."""

import xlsolar
from tests.benchmarks.measure import Measurement, ratio
from tests.physics.optics.references import design_cases, printed_equation


def bench_closed_form():
    cases = design_cases(100_000, seed=1)
    rows = cases.T.tolist()

    def by_quad(some):
        return [printed_equation(*row, epsabs=1e-8, epsrel=1e-8) for row in some]

    yield Measurement(
        "100,000 intercept factors in one call, against a loop of scipy's quad",
        ratio(lambda: xlsolar.intercept_factor(*cases), lambda: by_quad(rows), rounds=3),
        0.1,
    )
    yield Measurement(
        "one intercept factor through the Python API, against a bare quad",
        ratio(lambda: [xlsolar.intercept_factor(*row) for row in rows[:2000]], lambda: by_quad(rows[:2000])),
        None,
    )
