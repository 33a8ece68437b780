"""How near the intercept factor's methods come to values from outside, and to each other."""

import numpy as np

import xlsolar
from tests.benchmarks.measure import Measurement
from tests.physics.optics import references
from xlsolar.physics.optics import exact, raytrace


def _worst(what, found, expected, at_most):
    return Measurement(what, float(np.abs(np.subtract(found, expected)).max()), at_most, "")


def figures():
    cases = np.hstack([references.design_cases(1000, seed=2), references.hard_cases(1000, seed=3)])
    cases = cases[:, cases[2] * cases[3] >= 0]
    by_quad = [references.printed_equation_with_care(*case) for case in cases.T]
    yield _worst("guven: worst difference from adaptive quadrature", xlsolar.intercept_factor(*cases), by_quad, 1e-8)

    arguments, soltrace = zip(*references.soltrace_cases(), strict=True)
    for method in ("exact", "raytrace"):
        found = [xlsolar.ptc_intercept(*row, method=method) for row in arguments]
        yield _worst(f"{method}: worst difference from {len(found)} SolTrace cases", found, soltrace, 0.003)

    scenes = list(references.varied_scenes(60, seed=5))
    traced = [raytrace.intercept(scene, 10_000_000, seed) for seed, scene in enumerate(scenes)]
    found = [exact.intercept(scene) for scene in scenes]
    yield _worst("exact: worst difference from ten million rays, on 60 varied troughs", found, traced, 0.0015)

    cases = references.unseen_cases()
    right = xlsolar.intercept_factor(*cases, "exact")
    for method, at_most in (("ann", 0.004), ("mlr", None), ("guven", None)):
        found = xlsolar.intercept_factor(*cases, method)
        yield _worst(f"{method}: worst difference from exact, on 1,000 unseen cases", found, right, at_most)

    study = xlsolar.intercept_study()
    for name, rows in (("50 training", study[:50]), ("9 test", study[50:])):
        yield _worst(f"the paper's Ward network: worst error on its {name} cases", rows[:, 5], rows[:, 4], None)
