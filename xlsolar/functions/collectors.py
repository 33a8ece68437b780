"""Real collectors at one operating point: presets, fluids, a trough's heat balance and a flat plate's output."""

import math
from dataclasses import replace
from typing import Annotated

import numpy as np

from xlsolar.functions.collector_models import FlatPlateCollector, TroughCollector, caution_coating, checked_fin
from xlsolar.functions.collector_tables import CONSTRUCTION_KEYS, PRESET_NAME, PRESETS
from xlsolar.functions.fluid_names import Liquid, check_liquid, too_cold, too_hot
from xlsolar.functions.frame.declaration import Example, Table, worksheet_function
from xlsolar.functions.frame.errors import caution, require
from xlsolar.functions.frame.kinds import Choice, Column, Number
from xlsolar.functions.quantities import BRIGHTEST, Dni, caution_too_bright, percent_slip, require_sunlight, temperature
from xlsolar.physics import ZERO_CELSIUS, Real, receiver
from xlsolar.physics.flat_plate_collector import Fin, Surroundings, fit_datasheet, heat_removal
from xlsolar.physics.fluids import Fluid, properties
from xlsolar.physics.trough_collector import Trough

RATING_SURROUNDINGS = Surroundings(air_temp=ZERO_CELSIUS + 20, wind_speed=3, tilt=45)

_PROPERTIES = ("density", "heat capacity", "viscosity", "conductivity")
_DELTA_T = Number("Mean fluid temperature above ambient", "K", above=-200, at_most=1000)
_DUDLEY = "Measured by Dudley et al. 1994"
_LS2_POINT = ("LS-2", "Syltherm 800", 0.686, 102.2, 933.7, 21.2, 2.6)


def _kelvin_slip(value: float) -> str:
    return f"For {value:g} K, enter {value - ZERO_CELSIUS:.5g}." if 200 < value < 370 else ""


OutdoorTemp = Annotated[float, Number("Air temperature", "°C", at_least=-90, at_most=100, slip=_kelvin_slip)]
WindSpeed = Annotated[float, Number("Wind speed", "m/s", at_least=0, at_most=100)]
MassFlow = Annotated[float, Number("Mass flow of the fluid", "kg/s", above=0)]
InletTemp = Annotated[float, temperature("Temperature of the fluid at the inlet")]
Incidence = Annotated[
    float, Number("Angle between the sun and the aperture's normal", "degrees", at_least=-180, at_most=180)
]


@worksheet_function(Example(("LS-2",), 5, "The collector library of NREL's System Advisor Model", at=(1, 2)))
def collector(name: Annotated[str, PRESET_NAME]) -> Table:
    """A preset collector as two columns, name and value. Copy it, edit it, and give it to any function as the
    collector.
    """
    return [list(row) for row in PRESETS[name].values.items()]


@worksheet_function(Example(("water", "density", 20), 998.2, "IAPWS steam tables", 0.1), vectorized=True)
def fluid_property(
    fluid: Liquid,
    property: Annotated[str, Choice("Which property", _PROPERTIES)],
    temp: Annotated[float, temperature("Temperature of the fluid")],
) -> Real:
    """A liquid's density in kg/m³, heat capacity in J/kgK, dynamic viscosity in Pa s or conductivity in W/mK.

    From CoolProp, extended a little beyond its range with a warning. The pressure is taken as high enough to keep
    the fluid liquid.
    """
    check_liquid(fluid, "temp", temp)
    return properties(fluid, temp + ZERO_CELSIUS)[_PROPERTIES.index(property)]


@worksheet_function(Example(("LS-3", 346, 23), 141, "Measured by Burkholder and Kutscher 2009", 10), vectorized=True)
def receiver_loss(
    collector: TroughCollector,
    absorber_temp: Annotated[float, replace(temperature("Temperature of the absorber's surface"), above=-200)],
    ambient_temp: OutdoorTemp,
    wind_speed: WindSpeed = 0,
) -> Real:
    """Heat loss of a trough's receiver out of the sun, in W for each m of tube.

    From the balance of radiation and convection through the annulus and the glass, to the air and a sky 8 K colder.
    """
    caution_coating(collector.receiver, absorber_temp + ZERO_CELSIUS)
    exposure = receiver.Exposure(ambient_temp + ZERO_CELSIUS, wind_speed)
    return receiver.section(collector.receiver, absorber_temp + ZERO_CELSIUS, 0.0, exposure).loss


def _passage(
    trough: Trough, fluid: Fluid, mass_flow: float, inlet_temp: float, conditions: tuple[float, float, float, float]
) -> receiver.Passage:
    dni, ambient_temp, wind_speed, incidence = conditions
    require(dni <= 10 * BRIGHTEST, "dni is {dni:g} W/m², far more than the sun gives. Check the unit.", dni=dni)
    caution_too_bright(dni)
    check_liquid(fluid, "inlet_temp", inlet_temp)
    angle = abs(incidence)
    beam = dni * math.cos(math.radians(angle)) * trough.focused(angle) if angle < 90 else 0.0
    exposure = trough.exposure(beam, ambient_temp + ZERO_CELSIUS, wind_speed)
    passage = receiver.march(trough.receiver, trough.length, fluid, mass_flow, inlet_temp + ZERO_CELSIUS, exposure)
    cools = passage.outlet_temp < inlet_temp + ZERO_CELSIUS
    require(
        math.isfinite(passage.outlet_temp),
        "mass_flow is {flow:g} kg/s, so the fluid gets too {how} in the tube: {limit}. Raise the flow, or {cure}.",
        flow=mass_flow,
        how="cold" if cools else "hot",
        limit=too_cold(fluid) if cools else too_hot(fluid),
        cure="raise inlet_temp" if cools else "lower inlet_temp",
    )
    outlet_temp = min(max(passage.outlet_temp - ZERO_CELSIUS, fluid.lowest), fluid.highest)  # against rounding
    check_liquid(fluid, "The outlet temperature", outlet_temp)
    caution_coating(trough.receiver, passage.hottest_absorber)
    return passage


@worksheet_function(Example(_LS2_POINT, 124, _DUDLEY, 0.5), costly=True)
def ptc_outlet_temp(
    collector: TroughCollector,
    fluid: Liquid,
    mass_flow: MassFlow,
    inlet_temp: InletTemp,
    dni: Dni,
    ambient_temp: OutdoorTemp,
    wind_speed: WindSpeed = 0,
    incidence: Incidence = 0,
) -> float:
    """Temperature of the fluid as it leaves a trough, in °C, from the steady heat balance along the tube.

    The flow may be laminar or turbulent. A fluid that would freeze or boil on the way gives an error.
    """
    passage = _passage(collector, fluid, mass_flow, inlet_temp, (dni, ambient_temp, wind_speed, incidence))
    return passage.outlet_temp - ZERO_CELSIUS


@worksheet_function(Example(_LS2_POINT, 0.7251, _DUDLEY, 0.015), costly=True)
def ptc_thermal_eff(
    collector: TroughCollector,
    fluid: Liquid,
    mass_flow: MassFlow,
    inlet_temp: InletTemp,
    dni: Dni,
    ambient_temp: OutdoorTemp,
    wind_speed: WindSpeed = 0,
    incidence: Incidence = 0,
) -> float:
    """Efficiency of a trough from the heat balance along its tube: the fluid's gain over DNI times mirror area.

    The cosine of the incidence angle, the incidence modifier and the end loss all lower it. It is negative where
    the loss exceeds the gain.
    """
    require_sunlight(dni)
    passage = _passage(collector, fluid, mass_flow, inlet_temp, (dni, ambient_temp, wind_speed, incidence))
    return passage.heat / (dni * collector.mirror_width * collector.length)


@worksheet_function(
    Example((8, 2, 0.03, 0.15, 0.01, 0.0005), 0.797, "Worked out: F = 0.937, F' = 0.841, flow factor 0.948", 1e-3),
    vectorized=True,
)
def fpc_heat_removal(
    loss_coefficient: Annotated[float, Number("Overall loss coefficient U_L: top, back and edge", "W/m²K", above=0)],
    area: Annotated[float, Number("Area of the collector", "m²", above=0)],
    mass_flow: MassFlow,
    tube_spacing: Annotated[float, CONSTRUCTION_KEYS["tube_spacing"]],
    tube_diameter: Annotated[float, CONSTRUCTION_KEYS["tube_diameter"]],
    fin_thickness: Annotated[float, CONSTRUCTION_KEYS["fin_thickness"]],
    fin_conductivity: Annotated[float, CONSTRUCTION_KEYS["fin_conductivity"]] = 385,
    film_coefficient: Annotated[float, CONSTRUCTION_KEYS["film_coefficient"]] = 300,
    heat_capacity: Annotated[float, CONSTRUCTION_KEYS["heat_capacity"]] = 4180,
    tube_inner_diameter: Annotated[float | None, CONSTRUCTION_KEYS["tube_inner_diameter"]] = None,
    bond_conductance: Annotated[float | None, CONSTRUCTION_KEYS["bond_conductance"]] = None,
) -> Real:
    """Heat removal factor F_R of a sheet-and-tube flat plate, by Hottel and Whillier.

    The defaults are for copper and water, with thin tube walls and a perfect bond.
    """
    inner = tube_diameter if tube_inner_diameter is None else tube_inner_diameter
    bond = math.inf if bond_conductance is None else bond_conductance
    fin = checked_fin(Fin(tube_spacing, tube_diameter, inner, fin_thickness, fin_conductivity, film_coefficient, bond))
    return heat_removal(fin, loss_coefficient, mass_flow * heat_capacity / area)


def _irradiance(help: str) -> Number:
    return Number(help, "W/m²", at_least=0, at_most=10 * BRIGHTEST)


@worksheet_function(Example(("glazed", 850, 150, 50), 511, "The Solar Keymark datasheet", 0.5), vectorized=True)
def collector_power(
    collector: FlatPlateCollector,
    beam: Annotated[float, _irradiance("Beam irradiance on the collector's plane")],
    diffuse: Annotated[float, _irradiance("Diffuse irradiance on the collector's plane")],
    delta_t: Annotated[float, _DELTA_T],
    incidence: Incidence = 0,
) -> Real:
    """Output of a flat plate in W/m², by the coefficients of ISO 9806. It is negative where the loss exceeds the gain.

    A collector given by its construction is taken at a tilt of 45°, in air at 20 °C and a wind of 3 m/s.
    """
    absorbed = collector.absorbed(beam, diffuse, abs(incidence))
    return collector.thermal.heat(absorbed, RATING_SURROUNDINGS.air_temp + delta_t, RATING_SURROUNDINGS)


_EFFICIENCY = Number("Measured efficiency", at_least=-10, at_most=1.5, slip=percent_slip)
_TEST_IRRADIANCE = Number("Irradiance on the collector's plane", "W/m²", at_least=10, at_most=10 * BRIGHTEST)
_KEYMARK_POINTS = ([[0.729, 0.692, 0.608, 0.511, 0.4, 0.321]], 1000, [[0, 10, 30, 50, 70, 83]])


@worksheet_function(Example(_KEYMARK_POINTS, 3.51, "The Solar Keymark datasheet", 0.03, at=(1, 2)))
def collector_fit(
    efficiency: Annotated[tuple[float, ...], Column("a row or a column of four points or more", _EFFICIENCY)],
    irradiance: Annotated[tuple[float, ...], Column("one value, or one for each point", _TEST_IRRADIANCE)],
    delta_t: Annotated[tuple[float, ...], Column("one for each point", _DELTA_T)],
) -> Table:
    """The efficiency curve through test points, by least squares. The first row is eta0, a1 in W/m²K and a2 in
    W/m²K²; the second is their standard errors.

    Efficiency = eta0 - a1 delta_t / irradiance - a2 delta_t² / irradiance. This eta0 is for the test's mix of beam
    and diffuse light.
    """
    require(
        len(efficiency) >= 4,
        "efficiency has {count} point(s), but three coefficients and their errors need four. Add points.",
        count=len(efficiency),
    )
    require(
        len(set(delta_t)) >= 3,
        "delta_t has {count} different value(s), but the curve needs three. Add points at other temperatures.",
        count=len(set(delta_t)),
    )
    coefficients, errors = fit_datasheet(np.array(efficiency), np.array(irradiance), np.array(delta_t))
    require(np.isfinite(errors).all(), "delta_t varies too little to tell eta0, a1 and a2 apart. Spread the points.")
    caution(min(coefficients) < 0, "A fitted coefficient is negative, which no collector's is. Check the points.")
    return [coefficients.tolist(), errors.tolist()]
