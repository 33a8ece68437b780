"""The solvers whose steps the papers show. Each plain method yields its iterates, so they can be tabulated."""

import math
from collections.abc import Callable, Iterator

Curve = Callable[[float], float]

GOLDEN = (math.sqrt(5) - 1) / 2


def secant_steps(f: Curve, older: float, newer: float) -> Iterator[float]:
    """The plain secant method. It ends where the secant is level.

    >>> steps = secant_steps(lambda x: math.exp(-x) - x, 0, 1)
    >>> [round(next(steps), 5) for _ in range(3)]
    [0.6127, 0.56384, 0.56717]
    """
    f_older, f_newer = f(older), f(newer)
    while f_newer != f_older:
        older, newer = newer, newer - f_newer * (newer - older) / (f_newer - f_older)
        yield newer
        f_older, f_newer = f_newer, f(newer)


def bisection_steps(f: Curve, one_end: float, other_end: float) -> Iterator[float]:
    """Midpoints of a bracket whose ends differ in sign."""
    sign = math.copysign(1, f(one_end) or -f(other_end))
    while True:
        middle = (one_end + other_end) / 2
        yield middle
        if f(middle) * sign > 0:
            one_end = middle
        else:
            other_end = middle


def newton_steps(f: Curve, slope: Curve, x: float) -> Iterator[float]:
    """Newton's method. It ends where the tangent is level."""
    while gradient := slope(x):
        x -= f(x) / gradient
        yield x


def bracketed_secant(f: Curve, low: float, high: float, tolerance: float = 1e-15) -> float:
    """The root between `low` and `high`: secant steps, with a bisection where one leaves the bracket or stalls.

    `tolerance` is absolute, and must exceed the spacing of floats at the root. Where rounding has hidden the
    change of sign, the root is the end at which `f` is nearer to zero.
    """
    older, newer, f_older, f_newer = low, high, f(low), f(high)
    if f_older * f_newer >= 0:
        return low if abs(f_older) <= abs(f_newer) else high
    rising = f_newer > 0
    last_step = step_before = math.inf
    while True:
        x = newer - f_newer * (newer - older) / (f_newer - f_older) if f_newer != f_older else math.inf
        if abs(x - newer) < tolerance:
            # Only a change of sign proves the root, so the step is made long enough to cross it.
            x = newer + (tolerance if newer == low else -tolerance)
        if not low < x < high or abs(x - newer) > step_before / 2:
            x = (low + high) / 2
        step_before, last_step = last_step, abs(x - newer)
        older, f_older, newer, f_newer = newer, f_newer, x, f(x)
        if (f_newer > 0) == rising:
            high = x
        else:
            low = x
        if f_newer == 0 or high - low <= 2 * tolerance:
            return newer if abs(f_newer) <= abs(f_older) else older


def golden_section_steps(f: Curve, low: float, high: float) -> Iterator[tuple[float, float]]:
    """Ever narrower brackets round a minimum. Each step keeps the side with the lower value."""
    left, right = high - GOLDEN * (high - low), low + GOLDEN * (high - low)
    f_left, f_right = f(left), f(right)
    while True:
        if f_left <= f_right:
            high, right, f_right = right, left, f_left
            left = high - GOLDEN * (high - low)
            f_left = f(left)
        else:
            low, left, f_left = left, right, f_right
            right = low + GOLDEN * (high - low)
            f_right = f(right)
        yield low, high
