"""``python -m xlsolar.physics.optics.train`` traces the cases, fits the models and rewrites weights.json."""

import json
import math
import re
from typing import Any

import numpy as np
from scipy.optimize import least_squares
from scipy.stats import qmc

from xlsolar.physics import Array
from xlsolar.physics.optics import raytrace
from xlsolar.physics.optics.learned import HIGHEST, LOWEST, WEIGHTS_FILE, Network, activate, inputs
from xlsolar.physics.optics.scene import universal_scene

SEED = 1996
CASES, RAYS, GROUP_SIZE = 4096, 500_000, 20
# The study's sizes are those of Kalogirou, Neocleous and Schizas. Each part has a count and a seed.
STUDY_GROUP_SIZE = 3
STUDY_PARTS = {"training": (50, SEED), "test": (9, SEED + 2)}

_DECAYS = (1e-3, 3e-3, 1e-2, 3e-2, 1e-1)  # The least is the tracer's noise over the size of a usual weight.
_STEPS = 400


def trace(case: list[float], rays: int = raytrace.DEFAULT_RAYS, seed: int = raytrace.SEED) -> float:
    rim_degrees, sigma_star, beta_star, d_star = case
    return raytrace.intercept(universal_scene(math.radians(rim_degrees), sigma_star, beta_star, d_star), rays, seed)


def fit_network(cases: Array, targets: Array, group_size: int, decay: float, starts: int) -> Network:
    """Least squares with weight decay, by a trust-region method. The start that fits these cases best wins."""
    scaled, neurons = inputs(cases), 3 * group_size
    in_hidden = neurons * scaled.shape[1]
    by_decay = decay * np.eye(in_hidden + 1 + neurons)

    def network(weights: Array) -> Network:
        return Network(weights[:in_hidden].reshape(neurons, -1), weights[in_hidden:])

    def residuals(weights: Array) -> Array:
        return np.append(network(weights)(cases) - targets, decay * weights)

    def jacobian(weights: Array) -> Array:
        model = network(weights)
        signals, slopes = activate(scaled @ model.hidden.T)
        by_hidden = ((slopes * model.output[1:])[:, :, None] * scaled[:, None, :]).reshape(len(cases), -1)
        predicted = model(cases)[:, None]
        return np.vstack([predicted * (1 - predicted) * np.hstack([by_hidden, scaled[:, :1], signals]), by_decay])

    guesses = np.random.default_rng(SEED).normal(0, 0.3, (starts, len(by_decay)))
    fits = [least_squares(residuals, guess, jacobian, max_nfev=_STEPS) for guess in guesses]
    return network(min(fits, key=lambda fit: fit.cost).x)


def choose_decay(cases: Array, targets: Array, group_size: int) -> float:
    """The weight decay that predicts held-out cases best, in five-fold cross-validation."""
    fold = np.arange(len(cases)) % 5

    def squared_error(decay: float, held_out: Any) -> float:
        network = fit_network(cases[~held_out], targets[~held_out], group_size, decay, starts=2)
        return float(np.sum((network(cases[held_out]) - targets[held_out]) ** 2))

    return min(_DECAYS, key=lambda decay: sum(squared_error(decay, fold == each) for each in range(5)))


def _plain(network: Network, regression: Array) -> dict[str, Any]:
    return {name: values.round(9).tolist() for name, values in (network._asdict() | {"regression": regression}).items()}


def shipped_models() -> dict[str, Any]:
    """Trained on Sobol points, moved towards the domain's faces, where a network is weakest."""
    points = qmc.Sobol(4, seed=SEED).random(CASES)
    cases = qmc.scale(np.sin(points * math.pi / 2) ** 2, LOWEST, HIGHEST)
    targets = np.array([trace(case, RAYS, seed) for seed, case in enumerate(cases.tolist())])
    # A plane cannot fit everywhere, so these weights undo the move and every part of the domain counts alike.
    even = np.sqrt(np.sin(points * math.pi).prod(axis=1))
    regression = np.linalg.lstsq(inputs(cases) * even[:, None], targets * even)[0]
    return _plain(fit_network(cases, targets, GROUP_SIZE, min(_DECAYS), starts=1), regression)


def study_cases(part: str) -> list[list[float]]:
    """A Latin hypercube of round numbers, each case followed by its traced intercept factor."""
    count, seed = STUDY_PARTS[part]
    cases = qmc.scale(qmc.LatinHypercube(4, seed=seed).random(count), LOWEST, HIGHEST).round(3)
    cases[:, 0] = cases[:, 0].round()
    return [[*case, trace(case)] for case in cases.tolist()]


def study_models() -> dict[str, Any]:
    """The paper's experiment. With 55 weights for 50 cases the decay matters, and the test cases have no say in it."""
    training = study_cases("training")
    cases, targets = np.array(training)[:, :4], np.array(training)[:, 4]
    decay = choose_decay(cases, targets, STUDY_GROUP_SIZE)
    network = fit_network(cases, targets, STUDY_GROUP_SIZE, decay, starts=8)
    models = _plain(network, np.linalg.lstsq(inputs(cases), targets)[0])
    return models | {"decay": decay, "training": training, "test": study_cases("test")}


def main() -> None:
    print("Tracing the cases and fitting the models takes a few minutes.")
    text = json.dumps(shipped_models() | {"study": study_models()}, indent=1)
    one_row_a_line = re.sub(r"\[[^][]*\]", lambda row: json.dumps(json.loads(row[0])), text)
    WEIGHTS_FILE.write_text(one_row_a_line + "\n", encoding="utf-8", newline="\n")
    print(f"Wrote {WEIGHTS_FILE}")


if __name__ == "__main__":
    main()
