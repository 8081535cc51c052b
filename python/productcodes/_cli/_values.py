# SPDX-License-Identifier: GPL-3.0-or-later
"""Types for the values of command-line flags."""

import math
from argparse import ArgumentTypeError
from collections.abc import Callable
from decimal import Decimal, InvalidOperation

_MOST_LEVELS = 10000


def _decimal(text: str) -> Decimal:
    try:
        if (value := Decimal(text)).is_finite() and abs(value.adjusted()) < 300:
            return value
    except InvalidOperation:
        pass
    raise ArgumentTypeError(f"{text!r} is not a number")


def real(low: float = -math.inf, high: float = math.inf) -> Callable[[str], float]:
    def parse(text: str) -> float:
        if not low <= (value := float(_decimal(text))) <= high:
            raise ArgumentTypeError(f"must be from {low:g} to {high:g}; got {text}")
        return value
    return parse


def whole(low: int, high: int) -> Callable[[str], int]:
    """Takes 1e6 too."""
    def parse(text: str) -> int:
        value = _decimal(text)
        if not low <= value <= high or value != int(value):
            raise ArgumentTypeError(f"must be a whole number from {low} to {high}; got {text}")
        return int(value)
    return parse


def algorithm(text: str) -> str:
    """Takes iBDD_SR for ibdd-sr."""
    return text.lower().replace("_", "-")


def reals(text: str) -> list[float]:
    return [real()(item) for item in text.split(",")]


def _expand(item: str) -> list[Decimal]:
    numbers = [_decimal(part) for part in item.split(":")]
    if len(numbers) == 1:
        return numbers
    if len(numbers) != 3:
        raise ArgumentTypeError(f"a range is FIRST:STEP:LAST, as in 4.6:0.05:5.1; got {item}")
    first, step, last = numbers
    if step == 0 or (last - first) * step < 0 or abs(step) > abs(last - first) > 0:
        raise ArgumentTypeError(f"in FIRST:STEP:LAST, the step must lead to LAST; got {item}")
    if (steps := (last - first) / step) >= _MOST_LEVELS:
        raise ArgumentTypeError(f"{item} has more than {_MOST_LEVELS} points")
    return [first + index * step for index in range(int(steps) + 1)]


def levels(low: float, high: float) -> Callable[[str], list[float]]:
    """Numbers and ranges, separated by commas. Ranges are counted in decimal, so 4.6:0.05:5.1 has
    the very 4.65 that one would type, and that point draws the same noise either way."""
    def parse(text: str) -> list[float]:
        values = (value for item in text.split(",") for value in _expand(item))
        return list(dict.fromkeys(real(low, high)(str(value)) + 0.0 for value in values))
    return parse


def format_levels(values: list[float]) -> str:
    """The shortest text that levels() reads as these values."""
    listed = ",".join(map(repr, values))
    if len(values) < 3:
        return listed
    first, second = Decimal(repr(values[0])), Decimal(repr(values[1]))
    if values != [float(first + index * (second - first)) for index in range(len(values))]:
        return listed
    return f"{first}:{second - first}:{values[-1]!r}"
