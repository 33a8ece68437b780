"""The models: numbers or numpy arrays in, the same out. Nothing here knows of cells or users' files.

Angles are in radians and temperatures in kelvin unless a name or docstring says otherwise.
"""

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[np.float64]
Real = float | Array

ZERO_CELSIUS = 273.15
STEFAN_BOLTZMANN = 5.67e-8  # W/m²K⁴, rounded as in the correlations that use it
GRAVITY = 9.80665
