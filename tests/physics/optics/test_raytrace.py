import math

import numpy as np
import pytest

from xlsolar.physics.optics import raytrace
from xlsolar.physics.optics.scene import Scene, Sun

SCENE = Scene(5, 1.4, 0.04, slope_error=3e-3, specular_error=1e-3, incidence=0.5)


def test_the_seed_fixes_the_result():
    assert raytrace.intercept(SCENE, 50_001) == raytrace.intercept(SCENE, 50_001)
    assert raytrace.intercept(SCENE, 50_001) != raytrace.intercept(SCENE, 50_001, seed=1)


@pytest.mark.parametrize("count", [1, 3, 16_385])
def test_any_number_of_rays_leaves_the_mirror_as_unit_vectors(count):
    lengths = np.concatenate([np.linalg.norm(rays.direction, axis=0) for rays in raytrace.reflected_rays(SCENE, count)])
    assert lengths == pytest.approx(np.ones(count), abs=1e-6)


@pytest.mark.parametrize(
    ("errors", "deviation"),
    [
        ({"sun": Sun("pillbox", 4e-3)}, 2e-3),  # half the radius of an even disc
        ({"sun": Sun("gaussian", 3e-3)}, 3e-3),
        ({"specular_error": 2e-3}, 2e-3),
        ({"slope_error": 2e-3}, 4e-3),
    ],
)
def test_each_error_spreads_the_beam_by_its_standard_deviation(errors, deviation):
    nearly_flat = Scene(1, math.radians(4), 0.01, sun=Sun("pillbox", 0))._replace(**errors)
    along = np.concatenate([rays.direction[2] for rays in raytrace.reflected_rays(nearly_flat, 200_000)])
    assert along.std() == pytest.approx(deviation, rel=0.005)
