"""A collector's output, step by step through a weather record, at a fixed fluid temperature.

Each function gives the stages from sunlight to heat in W/m², one value for each step. Angles are in degrees.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from xlsolar.physics import Array, sun
from xlsolar.physics.flat_plate_collector import FlatPlate, Surroundings
from xlsolar.physics.receiver import section
from xlsolar.physics.trough_collector import Trough

TROUGH_STAGES = ("dni", "incident", "tracked", "unshaded", "focused", "absorbed", "heat")
FLAT_PLATE_STAGES = ("horizontal", "incident", "absorbed", "heat")
SKIES = ("perez", "isotropic")
# Within this zenith, the sun may have been up for part of the hour that a row stands for.
TWILIGHT = 98.0


class Daylight(NamedTuple):
    """Weather and sun, for the steps that have any light."""

    days: Array
    zenith: Array
    azimuth: Array
    dni: Array
    dhi: Array
    ghi: Array
    air_temp: Array
    wind_speed: Array


class Plane(NamedTuple):
    tilt: float
    azimuth: float
    sky: str
    albedo: float


def trough_stages(trough: Trough, light: Daylight, fluid_temp: float, axis_azimuth: float) -> dict[str, Array]:
    incidence, rotation = sun.tracking(light.zenith, light.azimuth, axis_azimuth)
    incident = light.dni * np.cos(np.radians(incidence)) * (light.zenith < TWILIGHT)
    tracked = incident * ((rotation < trough.stow_angle) & (light.wind_speed <= trough.stow_wind))
    unshaded = tracked * trough.unshaded(rotation)
    focused = unshaded * trough.focused(incidence)
    absorbed = focused * trough.tube_share

    heat, lit = np.zeros_like(absorbed), absorbed > 0
    exposure = trough.exposure(focused[lit], light.air_temp[lit], light.wind_speed[lit])
    loss = section(trough.receiver, fluid_temp, trough.receiver.resistance(trough.film_coefficient), exposure).loss
    heat[lit] = np.maximum(absorbed[lit] - loss / trough.mirror_width, 0)
    return dict(zip(TROUGH_STAGES, (light.dni, incident, tracked, unshaded, focused, absorbed, heat), strict=True))


def flat_plate_stages(plate: FlatPlate, light: Daylight, fluid_temp: float, plane: Plane) -> dict[str, Array]:
    incidence = sun.fixed_incidence(light.zenith, light.azimuth, plane.tilt, plane.azimuth)
    beam = light.dni * np.maximum(np.cos(np.radians(incidence)), 0) * (light.zenith < TWILIGHT)
    diffuse = _diffuse(light, plane)
    absorbed = np.asarray(plate.absorbed(beam, diffuse, incidence))
    gain = plate.thermal.heat(absorbed, fluid_temp, Surroundings(light.air_temp, light.wind_speed, plane.tilt))
    heat = np.where(absorbed > 0, np.maximum(gain, 0), 0)
    return dict(zip(FLAT_PLATE_STAGES, (light.ghi, beam + diffuse, absorbed, heat), strict=True))


def _diffuse(light: Daylight, plane: Plane) -> Array:
    """From the sky and from the ground."""
    from pvlib import atmosphere, irradiance

    sky = irradiance.isotropic(plane.tilt, light.dhi)
    if plane.sky == "perez":
        above_air = irradiance.get_extra_radiation((light.days - 1) % 365.25)
        air_mass = atmosphere.get_relative_airmass(light.zenith)
        perez = irradiance.perez(
            plane.tilt, plane.azimuth, light.dhi, light.dni, above_air, light.zenith, light.azimuth, air_mass
        )
        # Perez's model has no value in twilight, or without diffuse light.
        sky = np.where((light.zenith < 90) & (light.dhi > 0), perez, sky)
    return sky + irradiance.get_ground_diffuse(plane.tilt, light.ghi, plane.albedo)


def best_tilt(heat_at: Callable[[float], float]) -> float | None:
    """The tilt from 0° to 90° with the most heat, to 0.01°. None where no tilt gives any."""
    from scipy.optimize import minimize_scalar

    # A scan comes first, because at high temperatures a range of tilts gives nothing at all.
    spacing = 10
    most, tilt = max((heat_at(tilt), tilt) for tilt in range(0, 91, spacing))
    if not most > 0:
        return None
    bounds = max(tilt - spacing, 0), min(tilt + spacing, 90)
    best = minimize_scalar(lambda tilt: -heat_at(tilt), bounds=bounds, method="bounded", options={"xatol": 0.01})
    return float(best.x if -best.fun > most else tilt)
