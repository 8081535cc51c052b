# SPDX-License-Identifier: GPL-3.0-or-later
"""Opening and tuning a SoapySDR radio through gr-soapy."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from gnuradio import gr

_CHANNEL = 0
_MAX_RATE_ERROR = 200e-6


def _check_range(name: str, value: float, ranges: Sequence[Any]) -> None:
    """gr-soapy lets a wrong frequency or gain pass, and the radio would use some other."""
    if ranges and not any(each.minimum() <= value <= each.maximum() for each in ranges):
        valid = ", ".join(f"{each.minimum():g} to {each.maximum():g}" for each in ranges)
        raise ValueError(f"this radio's {name} must be {valid}, not {value:g}")


@dataclass(frozen=True)
class Radio:
    device: str  # "driver=hackrf,serial=1", or a driver's name alone
    frequency: float
    sample_rate: float
    gain: float | None
    antenna: str | None

    def open(self, transmit: bool) -> gr.basic_block:
        from gnuradio import soapy

        make = soapy.sink if transmit else soapy.source
        device = self.device if "=" in self.device else f"driver={self.device}"
        try:
            block = make(device, "fc32", 1, "", "", [""], [""])
            self._tune(block)
            self._set_gain(block, transmit)
        except RuntimeError as error:
            raise OSError(f"cannot use the radio '{device}': {error}") from error
        return block

    def _tune(self, block: gr.basic_block) -> None:
        block.set_sample_rate(_CHANNEL, self.sample_rate)
        actual = block.get_sample_rate(_CHANNEL)
        if abs(actual / self.sample_rate - 1) > _MAX_RATE_ERROR:
            raise ValueError(f"this radio makes {actual:.0f} samples per second when asked for "
                             f"{self.sample_rate:.0f}; choose a rate that both ends can make")
        if self.antenna is not None:
            block.set_antenna(_CHANNEL, self.antenna)
        _check_range("frequency", self.frequency, block.get_frequency_range(_CHANNEL))
        block.set_frequency(_CHANNEL, self.frequency)

    def _set_gain(self, block: gr.basic_block, transmit: bool) -> None:
        if not transmit and block.has_gain_mode(_CHANNEL):
            block.set_gain_mode(_CHANNEL, self.gain is None)
        if self.gain is not None:
            _check_range("gain", self.gain, [block.get_gain_range(_CHANNEL)])
            block.set_gain(_CHANNEL, self.gain)
