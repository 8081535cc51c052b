# SPDX-License-Identifier: GPL-3.0-or-later
"""An evolution strategy for a few variables and a noisy cost.

It is the rank-mu update of Hansen's CMA-ES, with mirrored samples. Only the order of the costs
within a generation counts, so each generation may be judged on other frames at another Eb/N0.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

POPULATION = 16
_COVARIANCE_RATE = 0.2

_Array = NDArray[np.float64]


class Evolution:
    """Starts at the origin."""

    def __init__(self, dimensions: int, spread: float, seed: int) -> None:
        self._random = np.random.default_rng(seed)
        self._covariance = spread**2 * np.eye(dimensions)
        self._means = [np.zeros(dimensions)]
        weights = np.log(POPULATION / 2 + 0.5) - np.log(np.arange(1, POPULATION // 2 + 1))
        self._weights = weights / weights.sum()

    @property
    def mean(self) -> _Array:
        return self._means[-1]

    @property
    def best_guess(self) -> _Array:
        """The mean wanders with the noise, so its later positions are averaged."""
        guess: _Array = np.mean(self._means[(2 * len(self._means)) // 3:], axis=0)
        return guess

    def propose(self) -> _Array:
        normal = self._random.standard_normal((POPULATION // 2, len(self.mean)))
        steps = normal @ np.linalg.cholesky(self._covariance).T
        return np.concatenate([self.mean + steps, self.mean - steps])

    def learn(self, positions: _Array, costs: Sequence[float]) -> None:
        if min(costs) == max(costs):
            return
        best = positions[np.argsort(costs, kind="stable")[:len(self._weights)]] - self.mean
        self._covariance += _COVARIANCE_RATE * ((best.T * self._weights) @ best - self._covariance)
        self._means.append(self.mean + self._weights @ best)
