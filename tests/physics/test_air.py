import pytest
from CoolProp.CoolProp import PropsSI

from xlsolar.physics.air import air_at


@pytest.mark.parametrize("kelvin", [230, 300, 400, 600])
def test_air_matches_coolprop(kelvin):
    conductivity, viscosity, density, prandtl = (
        PropsSI(name, "T", kelvin, "P", 101325, "Air") for name in ("L", "V", "D", "Prandtl")
    )
    air = air_at(kelvin)
    expected = (conductivity, viscosity / density, prandtl)
    assert (air.conductivity, air.kinematic_viscosity, air.prandtl) == pytest.approx(expected, rel=0.03)
