import math

import numpy as np
import pytest

from tests.physics.optics.references import UNIVERSAL_CASES, design_cases, hard_cases, printed_equation_with_care
from xlsolar.physics.optics.closed_form import guven, trapezoid


@pytest.mark.parametrize("row", UNIVERSAL_CASES)
def test_independent_values(row):
    rim_degrees, sigma, beta, d, closed_form, _ = row
    case = math.radians(rim_degrees), sigma, beta, d
    assert guven(*case) == pytest.approx(closed_form, abs=1e-9)
    assert trapezoid(*case) == pytest.approx(closed_form, abs=2e-5)  # the rule's error at 200 steps


@pytest.mark.parametrize("cases", [design_cases(200, seed=2), hard_cases(400, seed=3)], ids=["usual", "hard"])
def test_arrays_and_single_cases_match_the_printed_equation(cases):
    expected = [printed_equation_with_care(*case) for case in cases.T]
    in_radians = np.vstack([np.radians(cases[0]), cases[1:]])
    assert guven(*in_radians) == pytest.approx(expected, abs=1e-8)
    assert [guven(*case) for case in in_radians.T.tolist()] == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("sigma", [0, 1e-300, 1e-12])
def test_without_random_error_the_tube_catches_up_to_a_known_angle(sigma):
    # At 90° the light is caught while 1 + cos φ > πβ*, and that part of the aperture is tan(φ/2).
    assert guven(math.pi / 2, sigma, 0.5, 0) == pytest.approx(math.tan(math.acos(math.pi / 2 - 1) / 2), abs=1e-9)


def test_a_sliver_of_caught_light_is_not_missed():
    beta = 2 / math.pi / (1 + 1e-10)  # Only the middle 1e-5 of the aperture still hits.
    assert guven(math.pi / 2, 0, beta, 0) == pytest.approx(1e-5, abs=1e-9)


@pytest.mark.parametrize("method", [guven, trapezoid])
@pytest.mark.parametrize("rim_degrees", [4, 90, 175])
def test_a_perfect_trough_catches_everything(method, rim_degrees):
    assert method(math.radians(rim_degrees), 0, 0, 0) == pytest.approx(1, abs=1e-14)


def test_arrays_longer_than_a_block_keep_their_order_and_shape():
    sigma = np.linspace(0.05, 0.4, 2500)
    grid = guven(np.array([[1.0], [2.0]]), sigma, 0.1, 0.2)
    assert grid.shape == (2, 2500)
    assert grid[1, 2400] == pytest.approx(printed_equation_with_care(math.degrees(2), sigma[2400], 0.1, 0.2), abs=1e-8)
