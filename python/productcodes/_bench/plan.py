# SPDX-License-Identifier: GPL-3.0-or-later
"""What is measured for a code and for each decoder, and what each figure is compared with."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import partial
from statistics import median

import numpy as np

from .. import _core_native as core
from .._sim.theory import is_soft, label
from . import flowgraphs, kernels
from .trial import Group, Trial
from .workload import Workload
from .yardstick import CODE, Yardstick, model_of

PARTS = ("kernel", "floats", "portable", "noise", "flowgraph", "threads", "simulation", "encoder",
         "limit", "stock")


def _memory_growth(trial: Trial) -> str:
    growth = median(sample.memory_growth or 0 for sample in trial.samples)
    return f"memory {growth / 1000:+.0f} kB"


def _on_default_code(decoder: core.decoder, seed: int) -> Trial | None:
    """The same algorithm, with default options, for other codes to be compared with."""
    usual = core.decoder(core.code(CODE), decoder.algorithm)
    if not (model := model_of(usual)):
        return None
    load = Workload.draw(usual.code, model.ebn0_db, seed, None)
    return Trial(f"code {CODE}", partial(kernels.time_decoder, usual, load, load.input_for(usual)))


@dataclass(frozen=True)
class Plan:
    parts: Collection[str]
    threads: int
    yardstick: str | None

    def baselines(self, load: Workload) -> dict[str, Trial]:
        trials = {}
        if "limit" in self.parts:
            trials["limit"] = Trial("limit", partial(kernels.time_signs, load),
                                    remark=lambda _: "only reads floats and takes signs")
        if "encoder" in self.parts:
            trials["encoder"] = Trial("encoder", partial(kernels.time_encoder, load))
        if "flowgraph" in self.parts:
            for kind, stream in (("bits", load.sent), ("floats", load.llrs)):
                trials[kind] = Trial(f"scheduler ({kind})",
                                     partial(flowgraphs.time_scheduler, load, stream))
        return trials

    def decoder_group(self, decoder: core.decoder, load: Workload,
                      baselines: dict[str, Trial]) -> Group:
        """Its first trial is the kernel."""
        received = load.input_for(decoder)
        kind = "floats" if is_soft(decoder.algorithm) else "bits"
        kernel = Trial("kernel", partial(kernels.time_decoder, decoder, load, received))
        trials = [kernel]
        if self.yardstick and (model := model_of(decoder)):
            program = Yardstick(self.yardstick, model, load.ebn0_db)
            trials.append(Trial("yardstick", program.measure))
            kernel.references = trials[1:]
        elif load.code.name != CODE and (headline := _on_default_code(decoder, load.seed)):
            trials.append(headline)
            kernel.references = trials[1:]
        trials += self._variations(decoder, load, kernel)
        if "flowgraph" in self.parts:
            block = partial(flowgraphs.time_block, decoder, load, received)
            single = Trial("flowgraph", partial(block, 1), [kernel, baselines[kind]],
                           _memory_growth)
            trials.append(single)
            if "threads" in self.parts and self.threads > 1:
                trials.append(Trial(f"{self.threads} threads", partial(block, self.threads),
                                    [single], _memory_growth))
        result = load.decode(decoder)
        return Group(f"{label(decoder.algorithm)} from {kind} at {load.ebn0_db:g} dB: "
                     f"{np.mean(result.iterations):.1f} iterations, "
                     f"{load.verdict(result.bits)}, "
                     f"{decoder.memory / 1000:.0f} kB per thread", trials)

    def _variations(self, decoder: core.decoder, load: Workload, kernel: Trial) -> list[Trial]:
        timed, trials = kernels.time_decoder, []
        if "floats" in self.parts and not is_soft(decoder.algorithm):
            trials.append(Trial("from floats", partial(timed, decoder, load, load.llrs), [kernel]))
        if "portable" in self.parts:
            portable = kernels.on_portable_kernels(decoder)
            trials.append(Trial("portable", partial(timed, portable, load, load.input_for(decoder)),
                                [kernel]))
        if "noise" in self.parts:
            noise = load.without_signal().input_for(decoder)
            trials.append(Trial("pure noise", partial(timed, decoder, load, noise), [kernel]))
        if "simulation" in self.parts:
            trials.append(Trial(
                "simulation", partial(kernels.time_simulation, decoder, load), [kernel],
                lambda trial: f"{trial.rate / load.code.rate / 1e6:.0f} M samples/s"))
        return trials
