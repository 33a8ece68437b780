"""The tilt at which a flat plate has a given top loss (Das): least squares, by golden section."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from xlsolar.physics import Array, Real
from xlsolar.physics.solvers import golden_section_steps

STEPS_TO_CONVERGE = 60  # Narrows 90° to 3e-11°.


@dataclass(frozen=True)
class TiltProblem:
    """`curve` gives U_t at every data point for one tilt. `lower` and `upper` bracket the search."""

    curve: Callable[[Real], Real]
    target: Array
    lower: float
    upper: float

    def objective(self, tilt: float) -> float:
        residuals = self.curve(tilt) - self.target
        return float(np.dot(residuals, residuals))

    def brackets(self) -> Iterator[tuple[float, float]]:
        return golden_section_steps(self.objective, self.lower, self.upper)

    def solve(self) -> float:
        """The best tilt. It is exactly an end of the bracket where nothing inside fits better."""
        inside = sum(next(islice(self.brackets(), STEPS_TO_CONVERGE, None))) / 2
        end = min(self.lower, self.upper, key=self.objective)
        return end if self.objective(end) <= self.objective(inside) * (1 + 1e-9) else inside

    def mean_loss(self, tilt: float) -> float:
        return float(np.mean(self.curve(tilt)))

    def rms_residual(self, tilt: float) -> float:
        return math.sqrt(self.objective(tilt) / self.target.size)

    def tilt_per_percent(self, tilt: float) -> float:
        """How far the fit moves for each 1% in U_t, over ±1%: the derivative is infinite at 0°."""
        flatter, steeper = (
            replace(self, target=np.asarray(self.curve(tilt)) * factor, lower=0.0, upper=math.pi / 2).solve()
            for factor in (1.01, 0.99)
        )
        percent = 100 * (self.mean_loss(flatter) - self.mean_loss(steeper)) / self.mean_loss(tilt)
        return (steeper - flatter) / percent
