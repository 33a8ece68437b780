"""Expected values: Das's equations recomputed independently, and Duffie and Beckman's examples 6.4.1 and 6.4.2."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import xlsolar
from tests.support import cell, outcome

TEMPS = [50, 75, 100, 125, 150]
LOSSES = [3.0206, 3.5233, 3.8357, 4.0752, 4.2793]
COLLECTOR = (30, 20, 0.1, 0.025)
TEXTBOOK = (45, 100, 10, 10, 0.95, 0.025, 0.88)


def test_the_forward_problem():
    assert xlsolar.fpc_top_loss(45, TEMPS, *COLLECTOR) == approx(LOSSES, abs=5e-5)
    assert xlsolar.fpc_cover_temp(TEMPS, 30, 20, 0.1) == approx([32.607, 36.707, 41.739, 47.705, 54.604], abs=5e-4)


def test_klein_and_the_balance_match_the_textbook():
    assert xlsolar.fpc_top_loss(*TEXTBOOK, method="klein") == approx(6.6, abs=0.05)
    # The book neglects the glass's own resistance.
    assert xlsolar.fpc_top_loss(*TEXTBOOK, 1e-9, method="balance") == approx(6.62, abs=0.02)


@given(st.floats(20, 60), st.floats(60, 150), st.floats(5, 45), st.floats(0.1, 0.95))
def test_mullick_is_within_its_3_percent_of_the_balance(tilt, plate, wind, emittance):
    both = xlsolar.fpc_top_loss(tilt, plate, 20, wind, emittance, 0.025, method=["mullick", "balance"])
    assert both[0] == approx(both[1], rel=0.03)


def test_more_covers_lose_less_and_klein_agrees_with_the_balance():
    klein, balance = (xlsolar.fpc_top_loss(*TEXTBOOK, method=name, covers=[1, 2, 3]) for name in ("klein", "balance"))
    assert balance[0] > balance[1] > balance[2]
    assert klein == approx(balance, abs=0.3)  # Klein's stated accuracy
    assert "one cover" in cell("FPC_TOP_LOSS", *TEXTBOOK, None, None, "mullick", 2).reason


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((80, 100, 30, 20, 0.1), "Above 70°"),
        ((45, 170, 30, 20, 0.1), "plate_temp is 170"),
        ((45, 100, 30, 50, 0.1), "wind_coefficient is 50"),
        ((45, 100, 30, 20, 0.05), "plate_emittance is 0.05"),
    ],
)
def test_outside_the_validated_range_there_is_a_value_and_a_warning(arguments, words):
    result = outcome("FPC_TOP_LOSS", *arguments, 0.025)
    assert 1 < result.value < 6
    assert words in result.warnings[0]


def test_a_plate_no_warmer_than_the_air_is_refused():
    assert "must be above the ambient_temp" in cell("FPC_TOP_LOSS", 45, 30, *COLLECTOR).reason


@pytest.mark.parametrize(("lower", "upper"), [(0, 90), (30, 90), (30, 60)])
def test_the_three_brackets_of_table_1(lower, upper):
    assert xlsolar.tilt_inverse(LOSSES, TEMPS, *COLLECTOR, lower=lower, upper=upper) == approx(45, abs=0.002)


@pytest.mark.filterwarnings("ignore::xlsolar.RangeWarning")
@given(st.floats(0, 90), st.floats(0.1, 0.95))
def test_any_tilt_comes_back(tilt, emittance):
    losses = xlsolar.fpc_top_loss(tilt, TEMPS, 30, 20, emittance, 0.025)
    assert xlsolar.tilt_inverse(losses, TEMPS, 30, 20, emittance, 0.025) == approx(tilt, abs=1e-4)


def test_a_level_plate_is_a_valid_answer_even_from_rounded_values():
    assert xlsolar.tilt_inverse(xlsolar.fpc_top_loss(0, TEMPS, *COLLECTOR).round(4), TEMPS, *COLLECTOR) == 0


@pytest.mark.parametrize(
    ("target", "bracket"), [(4.09, (0, 90)), (0.5, (0, 90)), (3.8357, (50, 60)), (3.8357, (0, 44))]
)
def test_a_target_out_of_reach_gives_the_reachable_range(target, bracket):
    error = cell("TILT_INVERSE", target, 100, *COLLECTOR, None, None, None, *bracket)
    most, least = (cell("FPC_TOP_LOSS", end, 100, *COLLECTOR) for end in bracket)
    assert error.code == "#NUM!"
    assert f"{least:.5g} to {most:.5g}" in error.reason


def test_each_point_may_have_its_own_weather():
    air, wind = [5, 10, 20, 30, 25], [8, 30, 12, 20, 40]
    losses = xlsolar.fpc_top_loss(38, TEMPS, air, wind, 0.1, 0.025)
    assert xlsolar.tilt_inverse(losses, TEMPS, air, wind, 0.1, 0.025) == approx(38)


def test_points_that_no_tilt_explains_give_a_warning():
    assert "No one tilt fits" in outcome("TILT_INVERSE", [[2, 5]], [[50, 150]], *COLLECTOR).warnings[0]


def test_thirty_steps_close_in_on_the_tilt():
    steps = xlsolar.tilt_steps(LOSSES, TEMPS, *COLLECTOR)
    assert steps[:, 0].tolist() == list(range(1, 31))
    assert steps[:, 2] - steps[:, 1] == approx(90 * 0.6180339887 ** steps[:, 0])
    assert steps[-1, 1:3] == approx(45, abs=0.002)
    assert steps[0, 3] == approx(np.sum((xlsolar.fpc_top_loss(steps[0, 1], TEMPS, *COLLECTOR) - LOSSES) ** 2))


def test_one_percent_of_top_loss_is_about_three_degrees_and_far_more_when_level():
    [[tilt, residual, per_percent]] = xlsolar.tilt_fit(LOSSES, TEMPS, *COLLECTOR)
    slope = np.diff(np.log(xlsolar.fpc_top_loss([44.9, 45.1], 100, *COLLECTOR)))[0] / 0.2
    assert (tilt, residual) == approx((45, 0), abs=0.002)
    assert per_percent == approx(-0.01 / slope, rel=0.03)
    assert 3 < per_percent < 3.5
    assert xlsolar.tilt_fit(xlsolar.fpc_top_loss(0, 100, *COLLECTOR), 100, *COLLECTOR)[0, 2] > 15
