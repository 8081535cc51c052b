# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures, on fresh frames, how many dB one decoder gains over another."""

import math
from dataclasses import dataclass

import numpy as np

from .. import _core_native as core
from .crossing import Z_95, Bracket, Estimate
from .curve import Curve
from .effort import Effort
from .search import ROUGH_PRECISION, Search

# Where each stage ends, as a fraction of the budget that is left; the floor has the rest.
_END_OF_SEARCHES, _END_OF_GAIN = 0.25, 0.9
_FINEST_PRECISION = 0.001
_CLOSE = 1.0  # in log BER: one Eb/N0 serves two decoders that differ by less
_FEWEST_FAILURES = 20
_MOST_FRAMES = 1 << 20


@dataclass(frozen=True)
class Comparison:
    before: Estimate
    gain: Estimate
    raises_floor: bool


class _Pair:
    """Two decoders' errors on the same frames. Much of the chance is common, and cancels."""

    def __init__(self, decoders: tuple[core.decoder, core.decoder], ebn0_db: float) -> None:
        self._decoders, self._ebn0_db, self._frames = decoders, ebn0_db, 0
        self.failures, self._errors, self._products = np.zeros(2), np.zeros(2), np.zeros((2, 2))

    def measure(self, effort: Effort, deadline: float) -> None:
        while self._frames == 0 or effort.used < deadline:
            frames = effort.fresh_frames(self._ebn0_db, min(self._frames // 8 + 16, _MOST_FRAMES))
            errors = np.array([effort.decode(decoder, frames)["bit_errors"]
                               for decoder in self._decoders], dtype=float)
            self._frames += len(frames.numbers)
            self.failures += (errors > 0).sum(axis=1)
            self._errors += errors.sum(axis=1)
            self._products += np.einsum("in,jn->ij", errors, errors)

    def gain(self, bracket: Bracket) -> Estimate:
        """The bracket's slope turns the ratio of the BERs into dB."""
        if self.failures.min() < _FEWEST_FAILURES:
            return Estimate(0, math.inf)
        gain = math.log(self._errors[0] / self._errors[1]) / bracket.slope
        gradient = np.array([1, -1]) / self._errors
        deviation = math.sqrt(max(gradient @ self._products @ gradient, 0)) / bracket.slope
        return Estimate(gain, math.hypot(Z_95 * deviation, gain * bracket.slope_uncertainty))


def _brackets(curves: list[Curve], target: float, effort: Effort, deadline: float) -> list[Bracket]:
    """Rough ones in any case, and then as fine as the deadline allows."""
    brackets: list[Bracket] = []
    precision = ROUGH_PRECISION
    while precision > _FINEST_PRECISION:
        searches = [Search(curve, target, precision) for curve in curves]
        if not all(effort.finish(each, deadline if brackets else math.inf) for each in searches):
            break
        brackets = [bracket for search in searches if (bracket := search.bracket)]
        precision *= 0.9
    return brackets


def compare(old: core.decoder, new: core.decoder, target: float, effort: Effort) -> Comparison:
    """Uses the rest of the budget."""
    end_of_searches, end_of_gain = (effort.used + share * (1 - effort.used)
                                    for share in (_END_OF_SEARCHES, _END_OF_GAIN))
    effort.activity = "comparing on fresh frames"
    seed = effort.fresh_seed()
    curves = [Curve(old, seed), Curve(new, seed)]
    before, after = _brackets(curves, target, effort, end_of_searches)
    gain = before.crossing() - after.crossing()
    surest = min(before, after, key=lambda bracket: bracket.slope_uncertainty)
    if abs(gain.value) * surest.slope < _CLOSE:
        pair = _Pair((old, new), before.crossing().value - gain.value / 2)
        pair.measure(effort, end_of_gain)
        gain = min(gain, pair.gain(surest), key=lambda estimate: estimate.uncertainty)
    else:
        before, after = _brackets(curves, target, effort, end_of_gain)
        gain = before.crossing() - after.crossing()

    effort.activity = "looking for a floor"
    floor = _Pair((old, new), before.crossing().value + min(math.log(30) / surest.slope, 2))
    floor.measure(effort, max(1, effort.used * 1.05))
    old_failures, new_failures = floor.failures
    return Comparison(before.crossing(), gain,
                      new_failures - old_failures > 2 * math.sqrt(old_failures + new_failures))
