# SPDX-License-Identifier: GPL-3.0-or-later
"""Saying why a receiver delivered nothing."""

from collections import Counter

import pmt

from .._core_native import code as Code
from .._link_native import link_format, link_statistics

_MAX_SPACINGS = 1000


class Diagnosis:
    """Every format has the same sync word, so their spacing shows which one the sender uses."""

    def __init__(self, code: Code, modulation: str) -> None:
        self._modulation = modulation
        self._lengths = {name: link_format(code, name).symbols for name in ("bpsk", "qpsk")}
        self._spacings: Counter[int] = Counter()
        self._position: int | None = None

    def add(self, status: pmt.pmt_base) -> None:
        position = pmt.to_long(pmt.dict_ref(status, pmt.intern("position"), pmt.PMT_NIL))
        if self._position is not None and len(self._spacings) < _MAX_SPACINGS:
            self._spacings[position - self._position] += 1
        self._position = position

    def explain(self, totals: link_statistics) -> str:
        if totals.frames == 0:
            return ("no frame was found: check the frequency and --samples-per-symbol, and that a "
                    "recording is complex float32")
        if totals.damaged < totals.frames:
            return "packets arrived, but no file that could be used"
        return f"frames were found, but none decoded: {self._why_damaged()}"

    def _why_damaged(self) -> str:
        if not self._spacings:
            return "the signal is weak or cut short, or --code or --modulation is not the sender's"
        spacing = self._spacings.most_common(1)[0][0]
        expected = self._lengths[self._modulation]
        if spacing == expected:
            return "the signal is too weak, or --code is not quite the sender's"
        for name, length in self._lengths.items():
            if spacing == length:
                return f"their length is that of --modulation {name}"
        return (f"they are {spacing} symbols apart, not {expected}, so --code or --modulation is "
                "not the sender's")
