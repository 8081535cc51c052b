# SPDX-License-Identifier: GPL-3.0-or-later
"""The yardstick: an outside program with a plain model of the decoders, for one code."""

import os
import re
import subprocess
from typing import NamedTuple

from .. import _core_native as core
from .trial import Sample
from .workload import FEWEST_FRAMES

CODE = "256,239"
_PATIENCE = 600  # seconds


class Model(NamedTuple):
    name: str
    ebn0_db: float  # at which speed is compared


_MODELS = {"ibdd": Model("ibdd", 5.05), "ad": Model("ad", 4.85), "ibdd-sr": Model("sr", 4.8),
           "tb-bmp": Model("tbbmp", 4.5), "igmdd-sr": Model("gmd", 4.45),
           "tpd": Model("tpd", 4.0), "socs": Model("socs", 3.7)}


def model_of(decoder: core.decoder) -> Model | None:
    defaults = core.decoder(decoder.code, decoder.algorithm).options
    alike = decoder.code.name == CODE and decoder.options == defaults
    return _MODELS.get(decoder.algorithm) if alike else None


def check_program(path: str) -> None:
    if not (os.path.isfile(path) and os.access(path, os.X_OK)):
        raise ValueError(f"{path} is not a program; --yardstick takes the compiled yardstick")


class Yardstick:
    def __init__(self, path: str, model: Model, ebn0_db: float) -> None:
        self._command = [os.path.abspath(path), model.name, f"{ebn0_db:g}"]
        self._rate = 0.0

    def measure(self, seconds: float) -> Sample:
        frames = max(int(seconds / 2 * self._rate / core.code(CODE).k), FEWEST_FRAMES)
        try:
            done = subprocess.run([*self._command, str(frames), f"fe={frames}"], text=True,
                                  errors="replace", stdin=subprocess.DEVNULL, capture_output=True,
                                  timeout=_PATIENCE + 10 * seconds)
        except subprocess.TimeoutExpired as error:
            raise TimeoutError(f"the yardstick {self._command[0]} does not finish") from error
        found = re.search(r"(\d+\.?\d*) Mb/s", done.stdout)
        if done.returncode or not found or float(found[1]) == 0:
            raise ValueError(f"the yardstick {self._command[0]} gave no rate in Mb/s; it exited "
                             f"with {done.returncode} after {(done.stdout + done.stderr)[-200:]!r}")
        self._rate = 1e6 * float(found[1])
        return Sample(self._rate)
