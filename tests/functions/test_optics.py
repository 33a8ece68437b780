import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import xlsolar
from tests.physics.optics.references import soltrace_cases
from tests.support import cell, outcome
from xlsolar.functions import FUNCTIONS, CellError

TROUGH = {"aperture": 5.76, "rim_angle": 80, "receiver_diameter": 0.07, "slope_error": 2.5}


def called(name, **changes):
    return outcome(name, *((TROUGH | changes).get(parameter.name) for parameter in FUNCTIONS[name].parameters))


def test_optical_error():
    assert cell("OPTICAL_ERROR", 2, 1.5, 6) == pytest.approx(7)
    value, (warning,) = outcome("OPTICAL_ERROR", 2.8, [[0.003, 3.0]])
    assert value == [[pytest.approx(2.8, abs=1e-4), pytest.approx(math.sqrt(43.84))]]
    assert warning == "slope is only 0.003 mrad. If that is in radians, enter 3."


@pytest.mark.parametrize("method", ["exact", "raytrace"])
@pytest.mark.parametrize(("arguments", "soltrace"), list(soltrace_cases()))
def test_soltrace(arguments, soltrace, method):
    # The rows carry up to 0.0011 of noise.
    assert outcome("PTC_INTERCEPT", *arguments, "round", method) == (pytest.approx(soltrace, abs=0.003), ())


@pytest.mark.parametrize(("method", "tolerance"), [("exact", 5e-4), ("raytrace", 1.5e-3)])
@pytest.mark.parametrize(("receiver", "expected"), [("round", 0.986), ("flattened", 0.801)])
def test_flattening_the_tube_of_fuad_and_ahmed_loses_light(receiver, expected, method, tolerance):
    """The values were computed independently, for the third row of their table 4.1."""
    found = xlsolar.ptc_intercept(2.5, 51.282, 0.034, 2, sunshape="gaussian", receiver=receiver, method=method)
    assert found == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize(("sunshape", "size"), [("pillbox", 4.65), ("gaussian", 2.8), ("buie", 0.05)])
def test_each_sunshape_has_its_own_default_size(sunshape, size):
    assert called("PTC_INTERCEPT", sunshape=sunshape) == called("PTC_INTERCEPT", sunshape=sunshape, sun_size=size)
    assert (
        called("PTC_INTERCEPT", sunshape=sunshape).value < called("PTC_INTERCEPT", sunshape=sunshape, sun_size=0).value
    )


def test_the_universal_parameters_describe_the_same_trough():
    concentration = xlsolar.ptc_concentration(5.76, 0.07)
    stars = xlsolar.optical_error(2.8, 2.5, 1) * concentration / 1000, 4 * concentration / 1000, 0.014 / 0.07
    real = xlsolar.ptc_intercept(5.76, 80, 0.07, 2.5, 1, 4, 0, 0.014, sunshape="gaussian")
    assert xlsolar.intercept_factor(80, *stars, "exact", concentration) == pytest.approx(real, abs=1e-4)


@pytest.mark.parametrize("receiver", ["round", "flattened"])
def test_the_flux_sums_to_the_intercepted_power(receiver):
    errors = {"tracking_error": 5, "offset_y": 0.01, "incidence": 40, "receiver": receiver}
    flux = np.array(called("PTC_FLUX", **errors).value)
    area = xlsolar.ptc_receiver_area(0.07, 1, 80 if receiver == "flattened" else None)
    assert flux.shape == (36, 2)
    assert flux[:, 1].mean() * area == pytest.approx(5.76 * called("PTC_INTERCEPT", **errors).value, rel=1e-6)


def test_the_flux_of_a_perfect_trough():
    angles, flux = xlsolar.ptc_flux(4, 90, 0.08, 0, sun_size=0).T
    assert angles.tolist() == list(range(-175, 180, 10))
    # Each ray runs through the focus, so the tube's angle ψ gets the light that enters at x = 2f tan(ψ/2).
    entry = 2 * np.tan(np.radians(np.arange(-180, 181, 10).clip(-90, 90)) / 2)
    assert flux == pytest.approx(np.diff(entry) / (0.04 * math.radians(10)), rel=0.005, abs=1e-9)


def test_a_positive_tracking_error_or_offset_moves_the_light_to_negative_angles():
    for error in ({"tracking_error": 5}, {"offset_x": 0.01}):
        angles, flux = np.array(called("PTC_FLUX", **error).value).T
        assert np.average(angles, weights=flux) < -5


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"rim_angle": 1.4}, "80.214"),
        ({"receiver_diameter": 70}, "enter 0.07"),
        ({"receiver_diameter": 7e-5}, "at least 0.00183 m"),
        ({"aperture": 1e-320, "receiver_diameter": 1e-322}, "at least 1e-06 m"),
        ({"aperture": 0.05}, "less than the aperture"),
        ({"slope_error": -1}, "slope_error is -1"),
        ({"offset_y": -15}, "enter -0.015"),
        ({"incidence": 90}, "incidence is 90"),
        ({"rim_angle": 179}, "Lower the rim angle"),
        ({"sunshape": "buie", "sun_size": 5}, "For 5%, enter 0.05"),
        ({"method": "raytrace", "rays": 1e15}, "at most 100000000"),
        ({"method": "raytrace", "rays": 0}, "rays is 0"),
    ],
)
def test_refusals(changes, words):
    error = called("PTC_INTERCEPT", **changes).value
    assert error.code == "#NUM!"
    assert words in error.reason


@pytest.mark.parametrize("bins", [0, 2.5, 1e9])
def test_bins_must_be_a_modest_whole_number(bins):
    assert "a whole number, at least 1 and at most 360" in called("PTC_FLUX", bins=bins).value.reason


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"slope_error": 0.0025}, "If that is in radians, enter 2.5"),
        ({"sun_size": 0.00465}, "enter 4.65"),
        ({"offset_x": 0.5}, "If that is in mm, enter 0.0005"),
        ({"incidence": 88}, '"raytrace"'),
        ({"incidence": 89, "slope_error": 0, "sunshape": "buie"}, '"raytrace"'),
        ({"method": "raytrace", "rays": 100}, "off by 0.1"),
    ],
)
def test_warnings(changes, words):
    value, (warning,) = called("PTC_INTERCEPT", **changes)
    assert 0 <= value <= 1
    assert words in warning


@given(
    st.fixed_dictionaries(
        {},
        optional={
            "aperture": st.floats(0, 100),
            "rim_angle": st.floats(3, 180),
            "receiver_diameter": st.floats(0, 2),
            "slope_error": st.floats(0, 100),
            "specular_error": st.floats(0, 100),
            "tracking_error": st.floats(-500, 500),
            "offset_y": st.floats(-1, 1),
            "incidence": st.floats(-90, 90, exclude_max=True),
            "sunshape": st.sampled_from(["pillbox", "gaussian", "buie"]),
            "sun_size": st.floats(0, 1),
            "receiver": st.just("flattened"),
            "method": st.just("raytrace"),
        },
    )
)
def test_extreme_input_gives_a_result_or_names_an_argument(changes):
    share = called("PTC_INTERCEPT", **changes, rays=1000).value
    flux = called("PTC_FLUX", **changes, bins=4).value
    if isinstance(share, CellError):
        assert any(name in share.reason for name in changes | TROUGH)
    else:
        assert 0 <= share <= 1
        assert np.min(flux, axis=0)[1] >= 0
