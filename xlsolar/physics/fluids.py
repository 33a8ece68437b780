"""Heat-transfer liquids. CoolProp is asked once for each, and its table is extended a little at both ends."""

from functools import cache
from typing import NamedTuple

import numpy as np

from xlsolar.physics import ZERO_CELSIUS, Array, Real

PRESSURE = 30e5  # Pa, which keeps every oil liquid over its whole range
TABLE_STEP = 0.25  # K


class Fluid(NamedTuple):
    """Temperatures are in °C: the liquid is usable from `lowest` to `highest`, and CoolProp covers `measured`."""

    name: str
    coolprop_name: str
    lowest: float
    highest: float
    measured: tuple[float, float]
    water_based: bool = False


class Properties(NamedTuple):
    density: Real  # kg/m³
    heat_capacity: Real  # J/kgK
    viscosity: Real  # Pa s
    conductivity: Real  # W/mK


PURE_FLUIDS = (
    Fluid("water", "Water", 0, 350, (0, 350), water_based=True),
    Fluid("Syltherm 800", "INCOMP::S800", -50, 425, (-40, 398)),
    Fluid("Therminol VP-1", "INCOMP::TVP1", 12, 425, (12, 397)),
    Fluid("Therminol 66", "INCOMP::T66", -10, 390, (0, 380)),
    Fluid("solar salt", "INCOMP::NaK", 238, 620, (300, 600)),
)
GLYCOLS = {"propylene": "MPG", "ethylene": "MEG"}
RICHEST_GLYCOL = 60  # per cent by mass


@cache
def glycol(kind: str, percent: float) -> Fluid:
    """Propylene or ethylene glycol in water, by mass."""
    from CoolProp.CoolProp import PropsSI

    mixture = f"INCOMP::{GLYCOLS[kind]}[{percent / 100:f}]"
    freezes = PropsSI("T_freeze", mixture) - ZERO_CELSIUS
    return Fluid(f"{kind} glycol {percent:g}%", mixture, freezes, 140, (freezes, 100), water_based=True)


def properties(fluid: Fluid, temp: Real) -> Properties:
    """Properties of the liquid at `temp` in kelvin, which must lie within its usable range."""
    temps, (density, heat_capacity, log_viscosity, conductivity) = _table(fluid)
    return Properties(
        np.interp(temp, temps, density),
        np.interp(temp, temps, heat_capacity),
        np.exp(np.interp(temp, temps, log_viscosity)),
        np.interp(temp, temps, conductivity),
    )


@cache
def _table(fluid: Fluid) -> tuple[Array, Array]:
    from CoolProp.CoolProp import PropsSI

    low, high = fluid.measured
    # Just inside the ends, which CoolProp may refuse by a rounding error.
    temps = np.linspace(low + 0.011, high - 0.011, round((high - low) / TABLE_STEP)) + ZERO_CELSIUS
    # At a fixed pressure, plain water would turn to steam without a word.
    state: tuple[str, float] = ("Q", 0) if fluid.coolprop_name == "Water" else ("P", PRESSURE)
    table = np.array([PropsSI(key, "T", temps, *state, fluid.coolprop_name) for key in "DCVL"])
    table[2] = np.log(table[2])

    def extended(to: float, end: int, neighbour: int) -> Array:
        slope = (table[:, end] - table[:, neighbour]) / (temps[end] - temps[neighbour])
        return table[:, end] + slope * (to - temps[end])

    lowest, highest = fluid.lowest + ZERO_CELSIUS, fluid.highest + ZERO_CELSIUS
    return np.r_[lowest, temps, highest], np.column_stack([extended(lowest, 0, 1), table, extended(highest, -1, -2)])
