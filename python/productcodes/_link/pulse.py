# SPDX-License-Identifier: GPL-3.0-or-later
"""The root-raised-cosine filters at the two ends of the link."""

import math

import numpy as np
from gnuradio import gr
from numpy.typing import NDArray

_SPAN = 12  # symbols
_SYNCHRONISER_RATE = 4  # samples per symbol that timing recovery is best given


def checked_samples_per_symbol(value: float) -> int:
    if not (2 <= value <= 64 and value == int(value)):
        raise ValueError(f"samples_per_symbol must be a whole number from 2 to 64, not {value}")
    return int(value)


def _pulse(samples_per_symbol: int, rolloff: float) -> NDArray[np.float64]:
    """Has unit energy."""
    from gnuradio.filter import firdes  # slow to import, and most programs do without it

    if not 0.2 <= rolloff <= 1:
        raise ValueError(f"rolloff must be 0.2 to 1, not {rolloff}")
    taps = np.array(firdes.root_raised_cosine(1, samples_per_symbol, 1, rolloff,
                                              _SPAN * samples_per_symbol + 1))
    return taps / math.sqrt(taps @ taps)


def shaping_filter(samples_per_symbol: int, rolloff: float, amplitude: float) -> gr.basic_block:
    """Makes samples of r.m.s. `amplitude` from symbols of unit energy."""
    from gnuradio.filter import interp_fir_filter_ccf

    if not 0 < amplitude < math.inf:
        raise ValueError(f"amplitude must be above 0, not {amplitude}")
    gain = amplitude * math.sqrt(samples_per_symbol)
    return interp_fir_filter_ccf(samples_per_symbol, gain * _pulse(samples_per_symbol, rolloff))


def matched_filter(samples_per_symbol: int, rolloff: float) -> tuple[gr.basic_block, int]:
    """Returns the filter, and the samples per symbol at its output."""
    from gnuradio.filter import fir_filter_ccf, interp_fir_filter_ccf

    if samples_per_symbol == 2:
        return interp_fir_filter_ccf(2, _pulse(_SYNCHRONISER_RATE, rolloff)), _SYNCHRONISER_RATE
    rate = next((rate for rate in range(_SYNCHRONISER_RATE, samples_per_symbol)
                 if samples_per_symbol % rate == 0), samples_per_symbol)
    return fir_filter_ccf(samples_per_symbol // rate, _pulse(samples_per_symbol, rolloff)), rate
