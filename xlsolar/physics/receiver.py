"""The steady heat balance of a trough's receiver: across one section, after Forristall 2003, and along the tube.

Heat flows are in W for each m of tube.
"""

import math
from typing import NamedTuple

import numpy as np

from xlsolar.physics import STEFAN_BOLTZMANN, ZERO_CELSIUS, Array, Real, convection
from xlsolar.physics.fluids import Fluid, Properties, properties

SKY_DEPRESSION = 8.0  # K below the air
GLASS_CONDUCTIVITY = 1.04  # W/mK
LEAST_EMITTANCE = 0.01
_COLDEST = 50.0  # K. Keeps the solver's wilder trials where the properties of air are real numbers.
_MARCH = np.linspace(0, 1, 200) ** 2  # Finest near the inlet, because most tubes warm their fluid only a little.


class Envelope(NamedTuple):
    inner_diameter: float
    outer_diameter: float
    emittance: float
    evacuated: bool


class Receiver(NamedTuple):
    inner_diameter: float
    outer_diameter: float
    plug_diameter: float
    wall_conductivity: float
    emittance_curve: tuple[float, ...]  # a polynomial in °C, constant first
    envelope: Envelope | None

    def emittance(self, temp: Real) -> Real:
        return sum(term * (temp - ZERO_CELSIUS) ** power for power, term in enumerate(self.emittance_curve))

    def resistance(self, film_coefficient: Real) -> Real:
        """From the fluid to the coating, in K m/W."""
        wall = _shell_resistance(self.inner_diameter, self.outer_diameter, self.wall_conductivity)
        return wall + 1 / (film_coefficient * np.pi * self.inner_diameter)


class Exposure(NamedTuple):
    """The weather at the receiver, and the sunlight that its tube and its glass absorb."""

    air_temp: Real
    wind_speed: Real
    tube_sun: Real = 0.0
    glass_sun: Real = 0.0


class Section(NamedTuple):
    loss: Real  # from the tube
    absorber_temp: Real


class Passage(NamedTuple):
    """What one pass through the tube does. An `outlet_temp` of ±inf means that the fluid left its usable range."""

    outlet_temp: float
    heat: float  # W
    hottest_absorber: float


def _shell_resistance(inner_diameter: float, outer_diameter: float, conductivity: float) -> float:
    return math.log(outer_diameter / inner_diameter) / (2 * math.pi * conductivity)


def _coating(receiver: Receiver, temp: Real) -> Real:
    return np.clip(receiver.emittance(temp), LEAST_EMITTANCE, 1)


def _to_surroundings(temp: Real, diameter: float, emittance: Real, exposure: Exposure) -> Real:
    radiation = STEFAN_BOLTZMANN * np.pi * diameter * emittance * (temp**4 - (exposure.air_temp - SKY_DEPRESSION) ** 4)
    return radiation + convection.to_open_air(temp, exposure.air_temp, exposure.wind_speed, diameter)


def _to_glass(receiver: Receiver, glass: Envelope, absorber_temp: Real, glass_temp: Real) -> Real:
    tube = receiver.outer_diameter
    resistance = 1 / _coating(receiver, absorber_temp) + (1 / glass.emittance - 1) * tube / glass.inner_diameter
    radiation = STEFAN_BOLTZMANN * np.pi * tube * (absorber_temp**4 - glass_temp**4) / resistance
    if glass.evacuated:
        return radiation
    return radiation + convection.across_annulus(absorber_temp, glass_temp, tube, glass.inner_diameter)


def _trial(
    receiver: Receiver, outside_temp: Real, fluid_temp: Real, resistance: Real, exposure: Exposure
) -> tuple[Section, Real]:
    """All else follows from the temperature of the outermost surface. The imbalance falls as that rises."""
    glass = receiver.envelope
    if glass is None:
        loss = _to_surroundings(outside_temp, receiver.outer_diameter, _coating(receiver, outside_temp), exposure)
        return Section(loss, outside_temp), fluid_temp + resistance * (exposure.tube_sun - loss) - outside_temp
    loss = _to_surroundings(outside_temp, glass.outer_diameter, glass.emittance, exposure) - exposure.glass_sun
    inside_temp = outside_temp + loss * _shell_resistance(
        glass.inner_diameter, glass.outer_diameter, GLASS_CONDUCTIVITY
    )
    absorber_temp = np.maximum(fluid_temp + resistance * (exposure.tube_sun - loss), _COLDEST)
    arriving = _to_glass(receiver, glass, absorber_temp, np.maximum(inside_temp, _COLDEST))
    return Section(arriving, absorber_temp), arriving - loss


def section(receiver: Receiver, fluid_temp: Real, resistance: Real, exposure: Exposure) -> Section:
    """The balance of one cross-section. With no `resistance`, `fluid_temp` is the absorber's own temperature."""
    from scipy.optimize.elementwise import find_root

    def imbalance(outside_temp: Array, fluid_temp: Array, resistance: Array, *exposure: Array) -> Real:
        return _trial(receiver, outside_temp, fluid_temp, resistance, Exposure(*exposure))[1]

    warmest = np.maximum(fluid_temp, exposure.air_temp) + 1
    if glass := receiver.envelope:
        # So hot, the glass would radiate all the sunlight away.
        radiator = STEFAN_BOLTZMANN * np.pi * glass.outer_diameter * glass.emittance
        high = (warmest**4 + (exposure.tube_sun + exposure.glass_sun) / radiator) ** 0.25
    else:
        high = warmest + resistance * exposure.tube_sun
    low = np.minimum(fluid_temp, exposure.air_temp - SKY_DEPRESSION) - 1
    root = find_root(imbalance, (low, high), args=(fluid_temp, resistance, *exposure), tolerances={"xatol": 1e-9})
    return _trial(receiver, np.where(root.success, root.x, np.nan)[()], fluid_temp, resistance, exposure)[0]


def film_coefficient(receiver: Receiver, liquid: Properties, mass_flow: float, length: float) -> Real:
    """In W/m²K. A plug leaves a ring, which counts as a tube of its hydraulic diameter."""
    hydraulic_diameter = receiver.inner_diameter - receiver.plug_diameter
    reynolds = 4 * mass_flow / (np.pi * (receiver.inner_diameter + receiver.plug_diameter) * liquid.viscosity)
    prandtl = liquid.viscosity * liquid.heat_capacity / liquid.conductivity
    nusselt = convection.tube_nusselt(reynolds, prandtl, hydraulic_diameter / length)
    return nusselt * liquid.conductivity / hydraulic_diameter


def march(
    receiver: Receiver, length: float, fluid: Fluid, mass_flow: float, inlet_temp: float, exposure: Exposure
) -> Passage:
    """Follow the fluid along the tube.

    The steps are of temperature, not of length, so all sections are solved at once. Within a step the gain is
    linear in temperature and is integrated exactly, which stays stable down to a standstill.
    """
    from scipy.special import exprel

    ends = np.array([[fluid.lowest], [fluid.highest]]) + ZERO_CELSIUS
    both_ways = inlet_temp + (ends - inlet_temp) * _MARCH
    liquid = properties(fluid, both_ways)
    resistance = receiver.resistance(film_coefficient(receiver, liquid, mass_flow, length))
    sections = section(receiver, both_ways, resistance, exposure)
    all_gains = np.asarray(exposure.tube_sun - sections.loss)
    if not np.isfinite(all_gains).all():
        raise OverflowError
    way = int(all_gains[0, 0] > 0)
    temps, gains, capacities, absorber_temps = (
        np.asarray(values)[way].tolist()
        for values in (both_ways, all_gains, mass_flow * liquid.heat_capacity, sections.absorber_temp)
    )

    heat, remaining = 0.0, length
    for step in range(len(temps) - 1):
        rise, gain, next_gain = temps[step + 1] - temps[step], gains[step], gains[step + 1]
        if not rise:
            continue
        capacity = (capacities[step] + capacities[step + 1]) / 2
        needed = capacity * rise / (gain * exprel(math.log(next_gain / gain))) if gain * next_gain > 0 else math.inf
        if needed >= remaining:
            last = gain * remaining * exprel((next_gain - gain) / rise * remaining / capacity)
            return Passage(temps[step] + last / capacity, heat + last, max(absorber_temps[: step + 2]))
        heat, remaining = heat + capacity * rise, remaining - needed
    return Passage(math.inf if way else -math.inf, heat, max(absorber_temps))
