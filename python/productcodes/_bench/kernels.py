# SPDX-License-Identifier: GPL-3.0-or-later
"""Timing the C library alone, on one thread and in CPU time."""

import time
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core_native as core
from .. import _sim_native as native
from .trial import Sample
from .workload import Workload


def _sample(timing: native.timing, load: Workload) -> Sample:
    return Sample(timing.passes * load.messages.size / timing.seconds, np.array(timing.latencies))


def time_decoder(decoder: core.decoder, load: Workload, received: NDArray[Any],
                 seconds: float) -> Sample:
    return _sample(native.time_decoder(decoder, received, load.sent, seconds), load)


def time_encoder(load: Workload, seconds: float) -> Sample:
    return _sample(native.time_encoder(load.code, load.messages, seconds), load)


def time_signs(load: Workload, seconds: float) -> Sample:
    return _sample(native.time_signs(load.code, load.llrs, seconds), load)


def time_simulation(decoder: core.decoder, load: Workload, seconds: float) -> Sample:
    simulator = native.simulator(decoder, 1)
    frames, start = 0, time.thread_time()
    while (spent := time.thread_time() - start) < seconds or frames == 0:
        frames += simulator.run(False, load.ebn0_db, load.seed, frames, load.frames, load.frames)[0]
    return Sample(frames * load.code.k / spent)


def on_portable_kernels(decoder: core.decoder) -> core.decoder:
    code = core.code(decoder.code.name, simd=core.simd_levels()[0])
    return core.decoder(code, decoder.algorithm, **decoder.options)
