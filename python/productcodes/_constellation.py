# SPDX-License-Identifier: GPL-3.0-or-later
"""The ways to name a constellation to the LLR demapper."""

from typing import Any

import numpy as np

_NAMED = {
    "bpsk": np.array([-1, 1]),
    "qpsk": np.array([-1 - 1j, -1 + 1j, 1 - 1j, 1 + 1j]) / np.sqrt(2),
}


def _of_gnuradio(constellation: Any) -> Any:
    if constellation.dimensionality() != 1:
        raise ValueError("the constellation must have one sample per symbol")
    table = np.array(constellation.points())
    return table[constellation.pre_diff_code()] if constellation.apply_pre_diff_code() else table


def points(constellation: Any, real: bool) -> list[complex]:
    """The symbol that is sent for each value of the bits."""
    if isinstance(constellation, str):
        table = _NAMED.get(constellation.lower())
    elif hasattr(constellation, "points"):
        table = _of_gnuradio(constellation)
    else:
        table = constellation
    table = np.asarray(table)
    if table.ndim != 1 or not np.issubdtype(table.dtype, np.number):
        raise ValueError("constellation must be 'bpsk', 'qpsk', a GNU Radio constellation or a "
                         f"list of points; got {constellation!r}")
    if real and np.any(table.imag):
        raise ValueError("this constellation is complex, so it needs the complex demapper")
    return list((table.real if real else table).tolist())
