import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

import xlsolar
from tests.physics.optics.references import in_two_dimensions, printed_equation
from tests.support import cell, outcome
from xlsolar.functions import CellError

METHODS = ["guven", "trapezoid", "exact", "raytrace", "ann", "mlr"]


@pytest.mark.parametrize(
    ("method", "expected", "tolerance"),
    [
        (None, 0.869973321, 1e-9),
        ("Trapezoid", 0.869973321, 2e-5),
        ("exact", 0.91930, 2e-4),
        ("ray-trace", 0.91930, 1e-3),
        ("ANN", 0.91930, 4e-3),
        ("mlr", 0.91930, 0.06),  # twice the plane's RMS error
    ],
)
def test_each_method_against_independent_values(method, expected, tolerance):
    assert outcome("INTERCEPT_FACTOR", 90, 0.2, 0.1, 0.2, method) == (pytest.approx(expected, abs=tolerance), ())


def test_the_short_name():
    assert cell("INTERCEPT", 90, 0.2, 0, 0) == xlsolar.intercept(90, 0.2) == pytest.approx(0.973941018, abs=1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_a_range_gives_what_its_cells_give_and_a_bad_one_spoils_only_itself(method):
    grid = cell("INTERCEPT_FACTOR", [[60.0], [-1.0], [100.0]], 0.2, 0.1, 0.1, method)
    singly = [cell("INTERCEPT_FACTOR", rim, 0.2, 0.1, 0.1, method) for rim in (60, 100)]
    assert grid == [[pytest.approx(singly[0])], [CellError("#NUM!")], [pytest.approx(singly[1])]]


@pytest.mark.parametrize("method", METHODS)
def test_a_range_of_concentrations_alone(method):
    grid = cell("INTERCEPT_FACTOR", 90, 0.2, 0.1, 0.1, method, [[20.0, 20.0]])
    assert grid == [[pytest.approx(cell("INTERCEPT_FACTOR", 90, 0.2, 0.1, 0.1, method))] * 2]


def test_concentration_counts_for_exact():
    expected = in_two_dimensions(100, 0.2, 0.15, 0.3, evenly_lit=True, concentration=4)
    assert xlsolar.intercept_factor(100, 0.2, 0.15, 0.3, "exact", 4) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((1.57, 0.2), "89.954"),
        ((90, 120), "enter 0.12"),
        ((90, -0.1), "sigma_star is -0.1"),
        ((90, 0.2, -80), "enter -0.08"),
        ((90, 0.2, 0, 150), "enter 0.15"),
        ((44, 0.2, 0, 0, "ann"), "rim_angle is 44, but"),
        ((90, 0.36, 0, 0, "mlr"), "from 0.08 to 0.35"),
        ((90, 0.2, -0.01, 0, "ann"), "beta_star is -0.01"),
        ((90, 0.2, 0, 0.41, "ann"), "d_star is 0.41"),
        ((178, 0.2, 0, 0, "exact"), "Lower the rim angle"),
        ((90, 2, 0, 0, "raytrace", 2), "raise the concentration"),
    ],
)
def test_refusals(arguments, words):
    error = cell("INTERCEPT_FACTOR", *arguments)
    assert error.code == "#NUM!"
    assert words in error.reason


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((90, 0.2, -0.1, 0.2), "opposite signs"),
        ((177, 0.3, 0.1, 0, "trapezoid"), "too coarse"),
        ((90, 3, 0, 0, "exact"), "150 mrad"),
    ],
)
def test_warnings(arguments, words):
    value, (warning,) = outcome("INTERCEPT_FACTOR", *arguments)
    assert 0 < value < 1
    assert words in warning


@given(
    st.floats(3.3, 180, exclude_max=True),
    st.floats(0, 5),
    st.floats(-5, 5),
    st.floats(-5, 5),
    st.sampled_from(["guven", "trapezoid", "exact"]),
)
def test_any_allowed_input_gives_a_share_or_a_reason(rim_angle, sigma, beta, d, method):
    value = cell("INTERCEPT_FACTOR", rim_angle, sigma, beta, d, method)
    if isinstance(value, CellError):
        assert method == "exact"
        assert "as the mirror is" in value.reason
    else:
        assert 0 <= value <= 1


def test_one_cell_of_the_closed_form_or_the_network_needs_no_scipy():
    code = (
        "import sys, xlsolar as x; x.intercept(90, .2); x.intercept(90, .2, 0, 0, 'ann'); print('scipy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


@pytest.mark.parametrize("errors", [(0.1, 0, 0), (0.3, 0, 0), (0.2, 0.1, 0.2), (0.05, 0, 0.6)])
def test_best_rim_angle_against_an_independent_search(errors):
    best = minimize_scalar(lambda rim: -in_two_dimensions(rim, *errors, evenly_lit=True), bounds=(10, 150))
    assert cell("PTC_BEST_RIMANGLE", *errors) == pytest.approx(best.x, abs=0.05)


def test_a_tie_for_the_best_rim_angle_goes_to_the_limit_of_small_errors():
    value, (warning,) = outcome("PTC_BEST_RIMANGLE", 0)
    assert value == pytest.approx(90, abs=2)  # where the rim is nearest to the focus
    assert "tie" in warning


@pytest.mark.parametrize(("errors", "words"), [((0.01, 5), "misses the tube"), ((5,), "not between 5° and 160°")])
def test_no_best_rim_angle(errors, words):
    assert words in cell("PTC_BEST_RIMANGLE", *errors).reason


def test_the_study():
    table = xlsolar.intercept_study()
    assert table.shape == (59, 7)
    cases, (traced, network, regression) = table[:, :4], table[:, 4:].T
    assert len(np.unique(cases, axis=0)) == 59
    independent = np.array([in_two_dimensions(*case, evenly_lit=False) for case in cases])
    assert traced == pytest.approx(independent, abs=0.0015)  # 3 × the noise of a million rays
    assert traced[-1] == pytest.approx(xlsolar.intercept_factor(*cases[-1], "raytrace"), abs=1e-5)

    design = np.column_stack([np.ones(59), cases])
    assert regression == pytest.approx(design @ np.linalg.lstsq(design[:50], traced[:50])[0], abs=1e-7)

    # The paper's finding: the network is well ahead of the other two.
    closed_form = np.array([printed_equation(*case) for case in cases])
    for rows in (slice(50), slice(50, None)):
        errors = [np.linalg.norm((method - traced)[rows]) for method in (network, regression, closed_form)]
        assert errors[0] < min(errors[1:]) / 2
