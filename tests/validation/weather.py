"""Sun on tilted planes near Turin, from two PVGIS files whose clocks differ."""

import xlsolar
from tests.benchmarks.measure import Measurement
from tests.support import shared

TURIN_FILES = ("turin_pvgis.csv", "turin_pvgis.epw")
TURIN_PLANES = {(30, 180): 1655, (60, 90): 1109, (60, 270): 1153}  # kWh/m², isotropic sky, albedo 0.2


def worst_turin_difference(name):
    weather = xlsolar.read_weather(shared(f"weather/{name}"))
    site = (weather.table, weather.latitude, weather.longitude, weather.utc_offset)
    return max(
        abs(xlsolar.fpc_yield("glazed", *site, 50, *plane, quantity="incident", sky="isotropic") / expected - 1)
        for plane, expected in TURIN_PLANES.items()
    )


def figures():
    for name in TURIN_FILES:
        yield Measurement(f"{name}: worst of three tilted planes", 100 * worst_turin_difference(name), 0.5, "%")
