# SPDX-License-Identifier: GPL-3.0-or-later
"""Puts GNU Radio's own blocks in place of parts of the receiver, and counts the frames lost.

Give it "timing", "carrier" or nothing, for both.
"""

import itertools
import sys
from functools import partial
from typing import NamedTuple

import link_reference as reference
import link_support as link
import numpy as np
from gnuradio import analog, digital
from gnuradio import productcodes as pc

CODE = pc.code("256,239")
DECODER = pc.decoder(CODE, "tpd")
EBN0_DB = 4.58
BURSTS = 20


class Case(NamedTuple):
    code: str = "256,239"
    modulation: str = "qpsk"
    ebn0_db: float = EBN0_DB
    after_strong_signal: bool = False  # 40 dB stronger, with no pause


CASES = (Case(), Case(after_strong_signal=True),
         Case("32,21", "bpsk", 3.6), Case("16,7", "bpsk", 5))
GAIN_CONTROLS = {"agc_cc": lambda: analog.agc_cc(1e-3),
                 "agc3_cc": lambda: analog.agc3_cc(1e-2, 1e-3)}


def stock_timing(control, bandwidth, samples):
    # An AGC that overshoots would make symbol_sync_cc throw, and the flowgraph hang.
    levelled = np.nan_to_num(link.through(samples, control()).view(np.float32)).clip(-4, 4)
    loop = digital.symbol_sync_cc(digital.TED_GARDNER, 4, bandwidth, 1, 1, 0.002)
    return link.through(levelled.view(np.complex64), loop)


def timing_methods():
    yield "Symbol Synchroniser", lambda samples: link.through(samples, pc.symbol_synchroniser(4))
    for (name, control), bandwidth in itertools.product(GAIN_CONTROLS.items(), (0.01, 0.02, 0.03)):
        yield f"{name}, symbol_sync_cc {bandwidth}", partial(stock_timing, control, bandwidth)


def heard(case):
    rng = np.random.default_rng(1)
    start = 0.5 if case.after_strong_signal else None
    for _ in range(2 * BURSTS):
        payloads, samples = link.noisy_burst(rng, 1, pc.code(case.code), case.modulation,
                                             case.ebn0_db, start=start)
        if case.after_strong_signal:
            samples = np.concatenate([100 * samples[-20_000:], samples])
        yield payloads, link.through(samples, link.matched_filter())


def timing():
    """Bursts of one frame, at gains of -60 to 60 dB, into our Frame Synchroniser."""
    for case in CASES:
        bursts, decoder = list(heard(case)), pc.decoder(pc.code(case.code), "tpd")
        for label, method in timing_methods():
            lost = sum(link.deframe(method(samples), decoder, case.modulation).payloads != payloads
                       for payloads, samples in bursts)
            print(f"{tuple(case)}, {label}: lost {lost} of {len(bursts)}", flush=True)


def decodes_with_genie(symbols, payload, index, modulation):
    sent = reference.frame(CODE, modulation, payload, index)
    near = max(index * len(sent) - 512, 0)
    match = np.correlate(symbols[near:near + 8192], sent[:1024])
    best = np.argmax(abs(match))
    frame = symbols[near + best:][:len(sent)] / 1j ** np.round(np.angle(match[best]) / np.pi * 2)
    frame = np.pad(frame, (0, len(sent) - len(frame)))
    return reference.read_frame(frame, DECODER, modulation) == (index, payload)


def stock_arrivals(bursts, modulation, fll, bandwidth):
    for payloads, samples in bursts:
        coarse = [digital.fll_band_edge_cc(4, 0.35, 45, fll)] if fll else []
        symbols = link.through(
            samples, *coarse, link.matched_filter(), pc.symbol_synchroniser(4),
            digital.costas_loop_cc(bandwidth, 2 * reference.BITS_PER_SYMBOL[modulation]))
        yield [decodes_with_genie(symbols, payload, index, modulation)
               for index, payload in enumerate(payloads)]


def own_arrivals(bursts, modulation):
    for payloads, samples in bursts:
        arrived = link.receive(samples, DECODER, modulation).payloads
        yield [payload in arrived for payload in payloads]


def carrier():
    """The loops get the true gain, our timing, and a genie to find each frame and its rotation."""
    for modulation in ("qpsk", "bpsk"):
        rng = np.random.default_rng(1)
        bursts = [link.noisy_burst(rng, 3, CODE, modulation, EBN0_DB, gain=1)
                  for _ in range(BURSTS)]
        trials = {"Frame Synchroniser": own_arrivals(bursts, modulation)}
        for fll, bandwidth in itertools.product((None, 0.003), (0.01, 0.02, 0.025)):
            trials[f"fll_band_edge_cc {fll}, costas_loop_cc {bandwidth}"] = stock_arrivals(
                bursts, modulation, fll, bandwidth)
        for label, arrivals in trials.items():
            lost = ~np.array(list(arrivals))
            print(f"{modulation}, {label}: lost {lost[:, 0].sum()} of {BURSTS} first frames, "
                  f"{lost[:, 1:].sum()} of {2 * BURSTS} others", flush=True)


if __name__ == "__main__":
    stages = {"timing": timing, "carrier": carrier}
    for stage in sys.argv[1:] or stages:
        stages[stage]()
