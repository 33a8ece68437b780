"""Speed and memory of the intercept factor's methods."""

import itertools
import tracemalloc
from functools import partial

import numpy as np

import xlsolar
from tests.benchmarks.measure import Measurement, ratio
from tests.physics.optics.references import design_cases, printed_equation

RAYS = 1_000_000

_fresh = itertools.count()


def _oblique(sunshape="gaussian", **options):
    """Every error at once, through the Python API. The angle never repeats, because results are cached."""
    incidence = 40 + next(_fresh) * 1e-9
    return xlsolar.ptc_intercept(5.76, 80, 0.07, 2.5, 1, 4, 0.01, 0.01, incidence, sunshape, **options)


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


def bench_tracer():
    random = np.random.default_rng(0)
    yield Measurement(
        "a ray with Gaussian errors at oblique incidence, against a draw of standard_normal",
        ratio(lambda: _oblique(method="raytrace", rays=RAYS), lambda: random.standard_normal(RAYS), rounds=9),
        6,
    )

    def peak_memory(rays):
        tracemalloc.start()
        _oblique(method="raytrace", rays=rays)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    yield Measurement("memory for ten million rays, against 100,000", peak_memory(10**7) / peak_memory(10**5), 1.1)


def bench_exact():
    calls = 20  # One call is too short to time.
    for sun in ("gaussian", "pillbox", "buie"):
        many = ratio(lambda sun=sun: [_oblique(sun) for _ in range(calls)], partial(_oblique, sun, method="raytrace"))
        yield Measurement(f"exact, against a million rays, with a {sun} sun", many / calls, 0.01)
