# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures the figures in docs/radio-link.md. Give it one of: sensitivity, stock, speed."""

import itertools
import resource
import sys
import tempfile
import time

import link_reference as reference
import link_support as link
import numpy as np
from gnuradio import blocks, digital, gr
from gnuradio import productcodes as pc
from gnuradio.filter import fir_filter_ccf, firdes

CODE = pc.code("256,239")
DECODER = pc.decoder(CODE, "tpd")


def burst(modulation, frames, ebn0_db, seed=1, gain=None):
    rng = np.random.default_rng(seed)
    payloads = link.full_payloads(rng, frames, CODE, modulation)
    signal = link.transmit(payloads, CODE, modulation)
    power = link.noise_power(signal, sum(map(len, payloads)), ebn0_db)
    return payloads, link.channel(signal, rng, power, gain=gain)


def sensitivity():
    """Frames lost of the 141 that carry 1 MB."""
    for modulation, ebn0_db in itertools.product(("bpsk", "qpsk"), (4.0, 4.1, 4.2, 4.3, 4.6)):
        payloads, samples = burst(modulation, 141, ebn0_db)
        arrived = link.receive(samples, DECODER, modulation)
        print(f"{modulation} {ebn0_db} dB: {len(set(payloads) - set(arrived.payloads))} lost, "
              f"BER before decoding {arrived.statistics.channel_ber:.5f}")


def stock_loops(samples, modulation, timing_bandwidth, carrier_bandwidth):
    taps = np.array(firdes.root_raised_cosine(1, 4, 1, 0.35, 49))
    graph, source = gr.top_block(), link.ArraySource(samples)
    sink = link.Collector()
    graph.connect(
        source, fir_filter_ccf(1, taps / np.linalg.norm(taps)),
        digital.symbol_sync_cc(digital.TED_GARDNER, 4, timing_bandwidth, 1, 1, 0.002),
        digital.costas_loop_cc(carrier_bandwidth, 2 * reference.BITS_PER_SYMBOL[modulation]), sink)
    graph.run()
    return np.concatenate(sink.parts)


def decodes(symbols, sent, modulation, near):
    """A genie finds the frame, and gives it the best of the four rotations."""
    window = symbols[near:near + 8192]
    match = np.correlate(window, sent[:1024])
    best = np.argmax(abs(match))
    frame = symbols[near + best:][:len(sent)] / 1j ** np.round(np.angle(match[best]) / np.pi * 2)
    frame = np.pad(frame, (0, len(sent) - len(frame)))
    return DECODER.decode(reference.soft_bits(frame, modulation)[:CODE.n]).ok.all()


def stock():
    """Frames lost by GNU Radio's loops, given the true gain, in 4 bursts of 5 at 4.6 dB."""
    for modulation in ("bpsk", "qpsk"):
        bursts = [burst(modulation, 5, 4.6, seed, gain=1) for seed in range(4)]
        for bandwidths in itertools.product((0.001, 0.003, 0.01), (0.003, 0.01, 0.02, 0.04)):
            lost = np.zeros(5, int)
            for payloads, samples in bursts:
                symbols = stock_loops(samples, modulation, *bandwidths)
                for index, payload in enumerate(payloads):
                    sent = reference.frame(CODE, modulation, payload, index)
                    near = max(index * len(sent) - 512, 0)
                    lost[index] += not decodes(symbols, sent, modulation, near)
            print(f"{modulation}, timing and carrier bandwidths {bandwidths}: "
                  f"{lost[0]} of 4 first frames lost, {sum(lost[1:])} of 16 others")


def speed():
    """Samples per second of CPU time and of the clock, and memory over a run ten times longer."""
    inputs = {name: (name, burst(name, 20, 4.6)[1]) for name in ("bpsk", "qpsk")}
    inputs["qpsk, too weak to decode"] = "qpsk", burst("qpsk", 20, 2)[1]
    inputs["noise"] = "bpsk", link.noise(np.random.default_rng(1), 5_000_000)
    for (name, (modulation, samples)), length in itertools.product(inputs.items(), (10**7, 10**8)):
        with tempfile.NamedTemporaryFile() as file:
            samples.tofile(file)
            graph, modem = gr.top_block(), pc.receiver(DECODER, modulation)
            graph.connect(blocks.file_source(8, file.name, True), blocks.head(8, length), modem)
            cpu, clock = time.process_time(), time.monotonic()
            graph.run()
            cpu, clock = time.process_time() - cpu, time.monotonic() - clock
        with open("/proc/self/statm") as memory:
            resident = int(memory.read().split()[1]) * resource.getpagesize()
        print(f"{name}, {length:.0e} samples: {length / cpu / 1e6:.1f} M per CPU second, "
              f"{length / clock / 1e6:.1f} M per second, {resident / 1e6:.1f} MB resident")


if __name__ == "__main__":
    {"sensitivity": sensitivity, "stock": stock, "speed": speed}[sys.argv[1]]()
