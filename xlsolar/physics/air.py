"""Dry air at one atmosphere, from 200 to 900 K. Viscosity and conductivity: U.S. Standard Atmosphere 1976."""

from typing import NamedTuple

from xlsolar.physics import GRAVITY, Real

PRESSURE = 101_325.0  # Pa
GAS_CONSTANT = 287.05  # J/kgK


class Air(NamedTuple):
    conductivity: Real  # W/mK
    kinematic_viscosity: Real  # m²/s
    diffusivity: Real  # m²/s

    @property
    def prandtl(self) -> Real:
        return self.kinematic_viscosity / self.diffusivity


def air_at(temp: Real) -> Air:
    """Properties at `temp` in kelvin.

    >>> round(air_at(300.0).prandtl, 2)
    0.71
    """
    density = PRESSURE / (GAS_CONSTANT * temp)
    viscosity = 1.458e-6 * temp**1.5 / (temp + 110.4)
    conductivity = 2.64638e-3 * temp**1.5 / (temp + 245.4 * 10 ** (-12 / temp))
    heat_capacity = 1002.5 + 275e-6 * (temp - 200) ** 2
    return Air(conductivity, viscosity / density, conductivity / (density * heat_capacity))


def rayleigh(air: Air, mean_temp: Real, temp_difference: Real, length: Real) -> Real:
    return GRAVITY * abs(temp_difference) * length**3 / (mean_temp * air.kinematic_viscosity * air.diffusivity)
