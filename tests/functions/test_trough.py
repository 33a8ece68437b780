"""Expected values: Fuad and Ahmed 2019, recomputed independently."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad

import xlsolar
from tests.support import cell

RECEIVER = (0.034, 6.5, 9.8, 0.8, 0.95)


@pytest.mark.parametrize(
    ("aperture", "depth", "focal", "rim", "area", "round_tube", "flattened"),
    [
        (1.5, 0.30, 0.4688, 1.3495, 0.1581, 0.75175, 0.75390),
        (2.0, 0.30, 0.8333, 1.0808, 0.1335, 0.75381, 0.75613),
        (2.5, 0.30, 1.3021, 0.8950, 0.1139, 0.75505, 0.75736),
        (1.5, 0.20, 0.7031, 0.9799, 0.1231, 0.75175, 0.75525),
        (2.0, 0.25, 1.0000, 0.9273, 0.1175, 0.75381, 0.75660),
    ],
)
def test_tables_4_1_and_4_2(aperture, depth, focal, rim, area, round_tube, flattened):
    our_focal = xlsolar.ptc_focal_length(aperture, depth)
    our_rim = xlsolar.ptc_rimangle(aperture, our_focal)
    our_area = xlsolar.ptc_receiver_area(0.034, 2, our_rim)
    assert (our_focal, math.radians(our_rim), our_area) == approx((focal, rim, area), abs=5.1e-5)
    both = xlsolar.ptc_eff(550, aperture, depth, *RECEIVER, receiver=["round", "flattened"])
    assert both == approx([round_tube, flattened], abs=5e-6)


def test_the_corrected_output_of_row_2():
    assert xlsolar.ptc_eff(550, 2, 0.3, *RECEIVER, receiver="flattened") * 550 * 2 * 2 == approx(1663.5, abs=0.05)


def test_table_4_3():
    dni = range(550, 801, 50)
    assert xlsolar.ptc_eff(dni, 2.5, 0.3, *RECEIVER) == approx(
        [0.7551, 0.7555, 0.7558, 0.7561, 0.7564, 0.7566], abs=5e-5
    )
    flattened = xlsolar.ptc_eff(dni, 2.5, 0.3, *RECEIVER, receiver="flattened")
    assert flattened == approx([0.7574, 0.7576, 0.7578, 0.7579, 0.7581, 0.7582], abs=5e-5)


def test_every_optical_factor_multiplies():
    efficiency = xlsolar.ptc_eff(550, 2.5, 0.3, 0.034, 0, 9.8, 0.9, 0.8, 0.7, 0.6, "round", 0.5, 0.4)
    assert efficiency == approx(0.9 * 0.8 * 0.7 * 0.6 * 0.5 * 0.4)


@given(st.floats(0.5, 10), st.floats(0.1, 5))
def test_geometry_matches_the_parabola_itself_beyond_90_degrees_too(aperture, focal):
    edge_height = (aperture / 2) ** 2 / (4 * focal)
    assert xlsolar.ptc_rimangle(aperture, focal) == approx(math.degrees(math.atan2(aperture / 2, focal - edge_height)))
    arc = quad(lambda x: math.hypot(1, x / (2 * focal)), -aperture / 2, aperture / 2)[0]
    assert xlsolar.ptc_arc_length(aperture, focal) == approx(arc)


def test_no_sun_is_a_division_by_zero_and_a_net_loss_is_negative():
    assert cell("PTC_EFF", 0, 2.5, 0.3, *RECEIVER).code == "#DIV/0!"
    assert cell("PTC_EFF", 1, 2.5, 0.3, *RECEIVER) == approx(0.76 - 13.608 / 5, abs=1e-4)
