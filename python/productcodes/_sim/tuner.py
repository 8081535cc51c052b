# SPDX-License-Identifier: GPL-3.0-or-later
"""Optimises a decoder's schedules by Monte Carlo, and then checks the outcome on fresh frames."""

import itertools
import math
from dataclasses import dataclass

from .. import _core_native as core
from .crossing import Estimate, log_ber_variance
from .curve import NO_LIMIT, Curve, Step
from .farm import Farm
from .knobs import Knob, Knobs
from .progress import Progress
from .results import Result, Stop
from .search import Search

# Where in the budget each stage ends; the check for a floor has the rest.
_END_OF_DESCENT, _END_OF_COMPARISON = 0.6, 0.92

_FIRST_STRIDE, _LONGEST_STRIDE = 0.2, 0.6
# Each pass over the knobs works harder than the last: with more frame errors at first, and then at
# a BER closer to the target, where errors are dearer.
_FIRST_ERRORS, _MOST_ERRORS, _FIRST_BER_FACTOR, _GROWTH = 60, 400, 10, 1.5
_ROUGH_PRECISION, _FINEST_PRECISION = 0.2, 0.002


@dataclass(frozen=True)
class Budget:
    """A number of frames, which makes the outcome repeatable, or else a time."""

    seconds: float
    frames: int | None = None


@dataclass(frozen=True)
class Outcome:
    decoder: core.decoder  # the tuned one only if it proved better
    before: Estimate
    after: Estimate
    objection: str | None  # why it was not kept


def _is_better(trial: Result, best: Result) -> bool:
    """By one standard deviation, given that on the same frames about half the variance is common.
    A trial that was cut short had too many frame errors, whatever its BER."""
    deviation = math.sqrt(log_ber_variance(best))
    return trial.counts.frames == best.counts.frames and trial.ber < best.ber * math.exp(-deviation)


class Tuner:
    def __init__(self, start: core.decoder, target: float, budget: Budget, seed: int, farm: Farm,
                 progress: Progress) -> None:
        self._start, self._target, self._budget = start, target, budget
        self._farm, self._progress = farm, progress
        self._seeds = ((seed * 1_000_003 + index) % 2**64 for index in itertools.count(1))
        self._knobs = Knobs(start)
        self._offsets = dict.fromkeys(self._knobs.all, 0.0)
        self._strides = dict.fromkeys(self._knobs.all, _FIRST_STRIDE)
        self._activity = "adjusting"
        self.frames = 0

    def run(self) -> Outcome:
        self._descend()
        tuned = self._knobs.decoder(self._offsets)
        self._activity = "comparing on fresh frames"
        seed = next(self._seeds)
        curves = [Curve(decoder, seed) for decoder in dict.fromkeys((self._start, tuned))]
        estimates = self._compare(curves)
        before, after = estimates[0], estimates[-1]
        gain = before - after
        objection = None
        if tuned is self._start:
            objection = "no adjustment helped"
        elif gain.value <= gain.uncertainty:
            objection = "the adjustment did not prove better on fresh frames"
        elif self._raises_floor(tuned, curves[0]):
            objection = "the adjustment fails on more frames at a higher Eb/N0"
        return Outcome(self._start if objection else tuned, before, after, objection)

    @property
    def _used(self) -> float:
        if self._budget.frames:
            return self.frames / self._budget.frames
        return self._progress.elapsed / self._budget.seconds

    def _measure(self, curve: Curve, step: Step) -> Result:
        for frames in curve.work(self._farm, step):
            self.frames += frames
            self._progress.show_fraction(self._activity, min(self._used, 1))
        return curve.at(step.level)

    def _finish(self, search: Search, deadline: float = math.inf) -> bool:
        while step := search.next_step():
            if self._used > deadline:
                return False
            self._measure(search.curve, step)
        return True

    def _descend(self) -> None:
        errors, ber = float(_FIRST_ERRORS), min(_FIRST_BER_FACTOR * self._target, 0.01)
        while self._used < _END_OF_DESCENT:
            self._one_pass(int(errors), max(ber, self._target))
            if errors < _MOST_ERRORS or ber <= self._target:
                errors *= _GROWTH
            else:
                ber /= _GROWTH

    def _one_pass(self, errors: int, ber: float) -> None:
        best = self._benchmark(errors, ber)
        for knob in self._knobs.all:
            best = self._turn(knob, best)
            if self._used > _END_OF_DESCENT:
                return
            if best.counts.frame_errors < errors / 2:
                best = self._benchmark(errors, ber)

    def _benchmark(self, errors: int, ber: float) -> Result:
        """Fresh frames on which the best decoder so far has about this BER."""
        decoder = self._knobs.decoder(self._offsets)
        search = Search(Curve(decoder, next(self._seeds)), ber, _ROUGH_PRECISION)
        self._finish(search)
        step = Step(search.estimate.value, Stop(errors, NO_LIMIT))
        return self._measure(Curve(decoder, next(self._seeds)), step)

    def _try(self, knob: Knob, change: float, best: Result) -> Result:
        """On the very frames of `best`: common random numbers show up small differences."""
        decoder = self._knobs.decoder({**self._offsets, knob: self._offsets[knob] + change})
        stop = Stop(int(1.3 * best.counts.frame_errors) + 5, best.counts.frames)
        return self._measure(Curve(decoder, best.seed or 0), Step(best.level, stop))

    def _turn(self, knob: Knob, best: Result) -> Result:
        """Turns it for as long as that helps. If neither way does, adapts its stride."""
        first, failures = best, []
        for change in (self._strides[knob], -self._strides[knob]):
            while self._used < _END_OF_DESCENT:
                if not _is_better(trial := self._try(knob, change, best), best):
                    failures.append(trial)
                    break
                self._offsets[knob] += change
                best = trial
            if best is not first:
                self._strides[knob] = change
                return best
        if all(trial.ber > 1.1 * best.ber for trial in failures):
            self._strides[knob] /= 2
        elif all(trial.ber < 1.2 * best.ber for trial in failures):
            self._strides[knob] = min(1.5 * abs(self._strides[knob]), _LONGEST_STRIDE)
        else:
            self._strides[knob] *= 0.7
        return best

    def _compare(self, curves: list[Curve]) -> list[Estimate]:
        """Each one's Eb/N0 at the target: roughly in any case, then as finely as time allows."""
        precision, deadline = _ROUGH_PRECISION, math.inf
        estimates: list[Estimate] = []
        while precision > _FINEST_PRECISION:
            searches = [Search(curve, self._target, precision) for curve in curves]
            if not all(self._finish(search, deadline) for search in searches):
                break
            estimates = [search.estimate for search in searches]
            precision, deadline = 0.9 * precision, _END_OF_COMPARISON
        return estimates

    def _raises_floor(self, tuned: core.decoder, baseline: Curve) -> bool:
        """Compares frame errors where the BER should be a tenth of the target."""
        self._activity = "looking for a floor"
        search = Search(baseline, self._target, _ROUGH_PRECISION)
        self._finish(search)
        assert search.bracket
        level = search.estimate.value + min(math.log(10) / search.bracket.slope, 2)
        seed, frames = next(self._seeds), search.bracket.worse.counts.frames // 4 + 1
        curves = Curve(self._start, seed), Curve(tuned, seed)
        while True:
            step = Step(level, Stop(NO_LIMIT, frames))
            old, new = (self._measure(curve, step).counts.frame_errors for curve in curves)
            if self._used > 1 or old + new > _MOST_ERRORS:
                return new - old > 2 * math.sqrt(old + new)
            frames += frames // 4 + 1
