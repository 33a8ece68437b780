"""Concentration of a field of mirrors round a tower, against its rim angle A (Suleman et al. 2021).

C = (h / cos A)² F / (0.5 D² (1 + sin A − 0.5 cos A)) = scale / shape(A)
"""

import math

from xlsolar.physics.solvers import Curve, bracketed_secant


def scale(coverage: float, diameter: float, height: float) -> float:
    return 2 * coverage * (height / diameter) ** 2


def shape(angle: float) -> float:
    cosine = math.cos(angle)
    return (1 + math.sin(angle) - 0.5 * cosine) * cosine * cosine


def shape_slope(angle: float) -> float:
    sine, cosine = math.sin(angle), math.cos(angle)
    return cosine * (cosine * (cosine + 1.5 * sine) - 2 * sine * (1 + sine))


LEAST_CONCENTRATION_ANGLE = bracketed_secant(shape_slope, 0, 1)
BRACKETS = {"upper": (LEAST_CONCENTRATION_ANGLE, math.pi / 2), "lower": (0.0, LEAST_CONCENTRATION_ANGLE)}


def residual(ratio: float) -> Curve:
    """The paper's f(A), which is zero at a rim angle. `ratio` is concentration / scale."""
    return lambda angle: ratio * shape(angle) - 1


def rim_angle(ratio: float, branch: str) -> float:
    """The root on one side of the least concentration.

    >>> round(rim_angle(49 / 30, "upper"), 9)
    0.857085484
    """
    return bracketed_secant(residual(ratio), *BRACKETS[branch])
