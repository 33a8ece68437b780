"""The neural network and the linear regression that imitate the ray tracer. `train` makes their weights.

A case is a row of rim angle in degrees, σ*, β* and d*.
"""

import json
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from xlsolar.physics import Array, Real

WEIGHTS_FILE = Path(__file__).with_name("weights.json")
DOMAIN = {"rim_angle": (45.0, 120.0), "sigma_star": (0.08, 0.35), "beta_star": (0.0, 0.25), "d_star": (0.0, 0.4)}
LOWEST, HIGHEST = np.array(list(DOMAIN.values())).T


class Network(NamedTuple):
    """A Ward network: three equal groups of hidden neurons side by side, and one logistic output."""

    hidden: Array  # one row for each neuron: its bias, then a weight for each input
    output: Array  # the bias, then a weight for each hidden neuron

    def __call__(self, cases: Array) -> Array:
        signals, _ = activate(inputs(cases) @ self.hidden.T)
        return _logistic(self.output[0] + signals @ self.output[1:])


def inputs(cases: Array) -> Array:
    """A 1 for the bias, then each case with the domain scaled to run from −1 to 1."""
    return np.insert((2 * cases - (LOWEST + HIGHEST)) / (HIGHEST - LOWEST), 0, 1, axis=-1)


def _logistic(x: Array) -> Array:
    return (1 + np.tanh(x / 2)) / 2


def activate(sums: Array) -> tuple[Array, Array]:
    """The hidden neurons' signals and their derivatives. The groups are tanh, Gaussian and softplus."""
    first, second, third = np.split(sums, 3, axis=-1)
    tanh, bell = np.tanh(first), np.exp(-second * second)
    return (
        np.concatenate([tanh, bell, np.logaddexp(0, third)], axis=-1),
        np.concatenate([1 - tanh * tanh, -2 * second * bell, _logistic(third)], axis=-1),
    )


def ann(rim_angle: Real, sigma_star: Real, beta_star: Real, d_star: Real) -> Real:
    """The shipped network's intercept factor. It means nothing outside DOMAIN."""
    return _network(_weights())(_cases(rim_angle, sigma_star, beta_star, d_star))


def mlr(rim_angle: Real, sigma_star: Real, beta_star: Real, d_star: Real) -> Real:
    """The plane through the network's training cases, cut off at 1."""
    return np.minimum(inputs(_cases(rim_angle, sigma_star, beta_star, d_star)) @ _weights()["regression"], 1)


def study() -> Array:
    """The paper's experiment: each case, its traced value, and what the Ward network and the regression predict."""
    models = _weights()["study"]
    traced = np.array(models["training"] + models["test"])
    cases = traced[:, :4]
    return np.column_stack([traced, _network(models)(cases), inputs(cases) @ models["regression"]])


def _cases(rim_angle: Real, *errors: Real) -> Array:
    return np.stack(np.broadcast_arrays(np.degrees(rim_angle), *errors), axis=-1)


def _network(models: dict[str, Any]) -> Network:
    return Network(np.array(models["hidden"]), np.array(models["output"]))


@cache
def _weights() -> Any:
    return json.loads(WEIGHTS_FILE.read_text(encoding="utf-8"))
