"""The intercept factor from the universal error parameters."""

from typing import Annotated

import numpy as np

from xlsolar.functions.frame.declaration import Example, worksheet_function
from xlsolar.functions.frame.kinds import Choice, Number
from xlsolar.functions.quantities import RimAngle
from xlsolar.physics import Real
from xlsolar.physics.optics import closed_form

_METHODS = {"guven": closed_form.guven, "trapezoid": closed_form.trapezoid}


@worksheet_function(
    Example((90, 0.2, 0, 0), 0.973941018, "Güven and Bannerot's closed form, by adaptive quadrature"),
    vectorized=True,
    aliases=("INTERCEPT",),
)
def intercept_factor(
    rim_angle: RimAngle,
    sigma_star: Annotated[float, Number("Random error in radians times concentration", at_least=0, at_most=5)],
    beta_star: Annotated[float, Number("Tracking error in radians times concentration", at_least=-5, at_most=5)] = 0,
    d_star: Annotated[float, Number("Offset of the tube over its diameter", at_least=-5, at_most=5)] = 0,
    method: Annotated[str, Choice("Method", tuple(_METHODS))] = "guven",
    concentration: Annotated[float, Number("Concentration ratio", at_least=1)] = 20,
) -> Real:
    """Share of a trough's reflected light that reaches the tube, from the universal error parameters."""
    return _METHODS[method](rim_angle * (np.pi / 180), sigma_star, beta_star, d_star)
