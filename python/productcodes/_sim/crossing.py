# SPDX-License-Identifier: GPL-3.0-or-later
"""Where the BER crosses a target between two measured points, and how surely."""

import math
from dataclasses import dataclass

from .results import Result

Z_95 = 1.96
# A search stops as soon as its interval is narrow enough, which favours lucky ones. This keeps the
# coverage near 95% on model curves whose crossing is known.
_Z_95_OF_SEARCH = 1.15 * Z_95


@dataclass(frozen=True)
class Estimate:
    """In dB. The uncertainty is half the width of the 95% confidence interval."""

    value: float
    uncertainty: float

    def __sub__(self, other: "Estimate") -> "Estimate":
        return Estimate(self.value - other.value, math.hypot(self.uncertainty, other.uncertainty))

    def __str__(self) -> str:
        if self.uncertainty == math.inf:
            return "not found"
        digits = 4 if 0 < self.uncertainty < 0.00095 else 3
        return f"{self.value:.{digits}f} +- {self.uncertainty:.{digits}f}"


def log_ber_variance(point: Result) -> float:
    """Of the natural logarithm of the BER. With no errors, the next frame might have had one."""
    if point.counts.frame_errors == 0:
        return 1.0
    low, high = point.ber_limits
    return (math.log(high / low) / (2 * Z_95))**2


def errors_per_failure(point: Result) -> float:
    return max(point.counts.bit_errors / max(point.counts.frame_errors, 1), 1)


@dataclass(frozen=True)
class Bracket:
    """The BER is above the target at `worse` and below it at `better`. In between, its logarithm
    is taken to be a straight line."""

    worse: Result
    better: Result
    target: float

    @property
    def width(self) -> float:
        return self.better.level - self.worse.level

    @property
    def drop(self) -> float:
        """By how much the log BER falls; with no errors at `better`, by about how much at least."""
        one_failure = errors_per_failure(self.worse) / (self.better.counts.frames * self.better.k)
        return math.log(self.worse.ber / (self.better.ber or one_failure))

    @property
    def drop_uncertainty(self) -> float:
        return Z_95 * math.sqrt(log_ber_variance(self.worse) + log_ber_variance(self.better))

    @property
    def slope(self) -> float:
        return self.drop / self.width

    @property
    def slope_uncertainty(self) -> float:
        """As a fraction of the slope."""
        return self.drop_uncertainty / self.drop

    def crossing(self, worse_effort: float = 1, better_effort: float = 1) -> Estimate:
        """The efforts predict the uncertainty with so many times the frames at either point."""
        if self.better.ber == 0:
            return Estimate(self.worse.level + self.width / 2, math.inf)
        excess, drop = math.log(self.worse.ber / self.target), self.drop
        level = self.worse.level + self.width * excess / drop
        # Fieller's interval allows for the doubt in the slope. It holds each fraction f of the
        # width at which (excess - f drop)^2 < (1 - f)^2 worse + f^2 better.
        worse = _Z_95_OF_SEARCH**2 * log_ber_variance(self.worse) / worse_effort
        better = _Z_95_OF_SEARCH**2 * log_ber_variance(self.better) / better_effort
        a, b, c = drop**2 - worse - better, excess * drop - worse, excess**2 - worse
        if a <= 0:
            return Estimate(level, math.inf)
        return Estimate(level, self.width * math.sqrt(max(b * b - a * c, 0)) / a)
