# SPDX-License-Identifier: GPL-3.0-or-later
"""What `bench` measures and how it sums up. No test here depends on how fast anything is."""

import re
import unittest
from pathlib import Path

import numpy as np
from gnuradio import productcodes as pc
from gnuradio.productcodes._bench import kernels, report
from gnuradio.productcodes._bench.trial import Group, Sample, Trial, run_rounds
from gnuradio.productcodes._bench.workload import Workload
from gnuradio.productcodes._sim.progress import Progress
from sim_support import CommandTest

BRIEF = "--rounds 1 --seconds 0.1"


def rates(output):
    rows = re.findall(r"^  (\S.*?) +([\d.]+) +(?:-|\d+%) ", output, re.M)
    return {label: float(rate) for label, rate in rows}


class SummaryTest(unittest.TestCase):
    def test_turns_alternate_and_a_disturbed_round_does_not_count(self):
        order = []

        def scripted(label, rates, latencies):
            samples = iter(zip(rates, latencies))

            def measure(_):
                order.append(label)
                rate, times = next(samples)
                return Sample(1e6 * rate, 1e-6 * np.array(times))
            return Trial(label, measure)

        slow = scripted("slow", [10, 5, 10], [[1, 1, 1]] * 3)
        fast = scripted("fast", [30, 15, 3], [[2, 900, 7], [800, 3, 7], [2, 3, 700]])
        fast.references = [slow]
        groups = [Group("title", [slow, fast])]
        run_rounds(groups, 3, 1, Progress())
        self.assertEqual(order, ["slow", "fast"] * 3)
        self.assertEqual(list(report.table(groups))[-1].split(),
                         ["fast", "15", "80%", "3", "7", "3", "x", "slow"])

    def test_the_frames_are_distinct_and_as_noisy_as_stated(self):
        load = Workload.draw(pc.code(), 5, 1, None)
        self.assertGreaterEqual(len(np.unique(load.messages.reshape(load.frames, -1)[:, :64],
                                              axis=0)), 64)
        self.assertAlmostEqual(np.mean((load.llrs > 0) != load.sent), 0.00944, delta=0.0002)

    def test_the_portable_path_is_the_same_decoder(self):
        decoder = pc.decoder(pc.code("32,26"), "tpd", test_bits=2)
        portable = kernels.on_portable_kernels(decoder)
        self.assertEqual((portable.code.simd, portable.options), ("portable", decoder.options))


class BenchTest(CommandTest):
    def yardstick(self, script):
        Path("model").write_text(f"#!/bin/sh\n{script}\n")
        Path("model").chmod(0o755)
        return f"bench --decoder ibdd-sr --only kernel --yardstick model {BRIEF}"

    def test_every_figure_for_every_decoder(self):
        output = self.command(f"bench --code 32,26 --decoder all --ebn0 9 --frames 64 --threads 2 "
                              f"{BRIEF}")
        for info in pc.algorithms().values():
            self.assertRegex(output, rf"\n{info.label} from .* 0 of 64 frames wrong, \d+ kB")
        for label in ("kernel", "portable", "pure noise", "flowgraph"):
            timed = re.findall(rf"^  {label} +[\d.]+ +- +([\d.]+) +([\d.]+)", output, re.M)
            self.assertEqual(len(timed), len(pc.algorithms()))
            self.assertTrue(all(0 < float(median) <= float(worst) for median, worst in timed))
        measured = rates(output)
        for label in ("limit", "encoder", "scheduler (bits)", "scheduler (floats)", "from floats",
                      "simulation", "2 threads", "fec.tpc_decoder", "TPD kernel"):
            self.assertGreater(measured[label], 0)
        # Wired up wrongly, the stock decoder would get every frame wrong.
        self.assertRegex(output, r"fec.tpc_decoder .* [0-5] of 64 frames wrong")

    def test_the_yardstick_is_run_at_the_same_point(self):
        output = self.command(self.yardstick('echo "$@" > asked; echo "BER 1e-5  0.50 Mb/s"'))
        self.assertEqual(Path("asked").read_text(), "sr 4.8 64 fe=64\n")
        self.assertIn("at 4.8 dB", output)
        ratio = float(re.search(r"(\S+) x yardstick", output)[1])
        self.assertAlmostEqual(ratio / rates(output)["kernel"], 2, delta=0.03)

    def test_chart(self):
        output = self.command(f"bench --code 16,11 --decoder ibdd,ibdd-sr --chart gain.svg "
                              f"--precision 0.3 {BRIEF}")
        found = re.findall(r"Eb/N0 (\S+) .* gain (\S+) dB", output)
        self.assertEqual(len(found), 2)
        for level, gain in found:
            self.assertAlmostEqual(float(level) + float(gain), 9.588, delta=0.01)
        self.assertIn("iBDD-SR", Path("gain.svg").read_text())

    def test_bad_flags(self):
        self.refused(self.yardstick("echo hello"), "gave no rate in Mb/s")
        self.refused("bench --yardstick model --code 32,26", "knows only the code 256,239")
        self.refused("bench --yardstick model.c", "is not a program")
        self.refused("bench --only everything", "choose from kernel")
        self.refused("bench --frames 63", "from 64")
        self.refused("bench --frames 1e6", "kept in memory")
        self.refused("bench --chart gain.txt", ".png, .svg or .pdf")
