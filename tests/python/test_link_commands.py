# SPDX-License-Identifier: GPL-3.0-or-later
"""`gr_productcodes send` and `receive`, with a channel between them."""

import contextlib
import io
import os
import re
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path
from unittest import mock

import link_support as link
import numpy as np
from gnuradio import productcodes as pc
from gnuradio.productcodes._cli.main import main
from link_radio import FakeRadio

SAMPLE = Path(__file__).resolve().parents[1] / "samples/link-v1.iq"
FRAME_BYTES = 7106
FRAME_SAMPLES = 4 * pc.link_format(pc.code("256,239")).symbols


class CommandTest(unittest.TestCase):
    def setUp(self):
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))
        self.rng = np.random.default_rng(1)

    def command(self, line, status=0):
        """Returns what it printed."""
        output = io.StringIO()
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            try:
                actual = main(line.split())
            except SystemExit as stop:
                actual = stop.code
        self.assertEqual(actual, status, output.getvalue())
        self.assertEqual(list(Path().glob(".*")), [])
        return output.getvalue()

    def make_file(self, size):
        self.content = self.rng.bytes(size)
        Path("in").write_bytes(self.content)

    def send(self, size, options=""):
        self.make_file(size)
        self.command(f"send in --iq air {options}")
        return np.fromfile("air", np.complex64)

    def receive(self, samples, options="", status=0):
        samples.tofile("air")
        output = self.command(f"receive out --iq air {options}", status)
        if status == 0:
            self.assertTrue(Path("out").read_bytes() == self.content)
        return output


class Transfers(CommandTest):
    def test_a_megabyte_arrives_within_0_7_db_of_the_decoder(self):
        for modulation, sign in (("bpsk", 1), ("qpsk", -1)):
            with self.subTest(modulation):
                sent = self.send(1 << 20, f"--modulation {modulation}")
                os.remove("air")
                power = link.noise_power(sent, 1 << 20, 3.88 + 0.7)
                self.receive(link.channel(sent, self.rng, power, 0.01 * sign, 50 * sign),
                             f"--modulation {modulation}")

    def test_sizes_around_one_frame(self):
        for size, frames in ((0, 1), (1, 1), (FRAME_BYTES, 1), (FRAME_BYTES + 1, 2)):
            with self.subTest(size):
                output = self.receive(link.channel(self.send(size), self.rng, 0.4))
                self.assertIn(f"frames: {frames} found, 0 damaged", output)

    def test_other_settings(self):
        options = "--code 64,57 --modulation QPSK --sps 2 --rolloff 0.5"
        self.receive(self.send(3000, options), f"{options} --decoder ibdd --iterations 2")

    def test_the_kept_recording(self):
        self.command(f"receive out --iq {SAMPLE} --code 72,64 --modulation qpsk --sps 2")
        self.assertEqual(Path("out").read_bytes(), b"Link format, version 1\n")

    def test_missing_ranges_are_named_and_the_rest_is_kept(self):
        sent = self.send(6 * FRAME_BYTES)
        damaged = np.delete(sent, int(1.5 * FRAME_SAMPLES) + np.arange(5000))
        output = self.receive(damaged[:int(4.5 * FRAME_SAMPLES)].view(np.uint8)[:-3], status=1)
        self.assertEqual(re.findall(r"missing bytes (\S+)", output), ["7106-14211", "28424-42635"])
        expected = bytearray(self.content)
        expected[7106:14212], expected[28424:] = bytes(7106), bytes(14212)
        self.assertTrue(Path("out").read_bytes() == expected)

    def test_a_repeat_fills_the_gaps(self):
        self.receive(self.send(3 * FRAME_BYTES, "--repeat 2")[int(2.5 * FRAME_SAMPLES):])

    def test_pipes(self):
        self.make_file(20_000)
        subprocess.run("cat in | gr_productcodes send /dev/stdin --iq /dev/stdout"
                       " | dd bs=1001 status=none | gr_productcodes receive out --iq /dev/stdin",
                       shell=True, check=True, capture_output=True, timeout=120)
        self.assertTrue(Path("out").read_bytes() == self.content)

    def test_a_signal_ends_the_wait_on_a_pipe_and_keeps_what_arrived(self):
        samples = self.send(4 * FRAME_BYTES)[:3 * FRAME_SAMPLES]
        with subprocess.Popen("gr_productcodes receive out --iq /dev/stdin".split(),
                              stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
                              stderr=subprocess.DEVNULL) as process:
            process.stdin.write(samples.tobytes())
            deadline = time.monotonic() + 60
            while not any(each.stat().st_size for each in Path().glob(".*")):
                self.assertLess(time.monotonic(), deadline)
                time.sleep(0.01)
            process.send_signal(signal.SIGTERM)
            self.assertEqual(process.wait(60), 1)
        self.assertEqual(Path("out").read_bytes()[:FRAME_BYTES], self.content[:FRAME_BYTES])


class Mistakes(CommandTest):
    def test_a_mismatch_is_named(self):
        sent = self.send(2 * FRAME_BYTES)
        for options, message in (("--modulation qpsk", "that of --modulation bpsk"),
                                 ("--code 128,120", "67936 symbols apart"),
                                 ("--sps 8", "--samples-per-symbol")):
            with self.subTest(options):
                self.assertIn(message, self.receive(sent, options, status=1))
                self.assertFalse(Path("out").exists())
        self.assertIn("too weak", self.receive(link.channel(sent, self.rng, 1.0), status=1))
        self.assertIn("larger than --max-size", self.receive(sent, "--max-size 1k", status=1))

    def test_what_is_no_recording(self):
        for content in (b"", b"abc", self.rng.bytes(800_001)):
            output = self.receive(np.frombuffer(content, np.uint8), status=1)
            self.assertIn("no frame was found", output)

    def test_earlier_files_are_never_lost(self):
        Path("air").write_text("earlier air")
        Path("out").write_text("earlier out")
        sent = self.send(2 * FRAME_BYTES)
        self.assertEqual(Path("air.1.bak").read_text(), "earlier air")
        self.receive(sent[:10], status=1)
        self.assertEqual(Path("out").read_text(), "earlier out")
        self.assertIn("kept as out.1.bak", self.receive(sent))
        self.assertEqual(Path("out.1.bak").read_text(), "earlier out")
        self.assertNotIn("kept", self.receive(sent))
        self.receive(sent[:FRAME_SAMPLES], status=1)
        self.assertTrue(Path("out.2.bak").read_bytes() == self.content)

    def test_bad_arguments(self):
        self.send(1)
        for line, message in (("send absent --iq air", "absent: No such file"),
                              ("receive out --iq absent", "absent: No such file"),
                              ("send in --iq in", "both the file and the recording"),
                              ("receive air --iq air", "both the file and the recording"),
                              ("receive . --iq air", "is a folder"),
                              ("receive absent/out --iq air", "folder is missing"),
                              ("receive /dev/null --iq air", "ordinary file"),
                              ("send in --iq /dev/full", "/dev/full: No space left"),
                              ("send in --iq air --repeat 0", "1 or more"),
                              ("send in --iq air --frequency 1G", "is for a radio"),
                              ("send in --iq air --sample-rate 1M", "--sample-rate is for a radio"),
                              ("receive out --iq air --decoder IDEAL", "no link can use it")):
            with self.subTest(line):
                self.assertIn(message, self.command(line, status=2))
        self.assertEqual(sorted(os.listdir()), ["air", "in"])


class Radios(CommandTest):
    def setUp(self):
        super().setUp()
        self.make_file(10_000)

    def on_air(self, line, status=0, **answers):
        radio = FakeRadio("air", **answers)
        with radio.installed():
            return self.command(line, status), radio.calls

    def test_a_file_crosses_between_two_radios(self):
        _, calls = self.on_air(
            "send in --device hackrf --frequency 433.92MHz --gain 20 --antenna TX")
        self.assertEqual(calls["open"], ("driver=hackrf", "fc32", 1, "", "", [""], [""]))
        self.assertEqual(
            {name: value for name, value in calls.items() if name.startswith("set_")},
            {"set_sample_rate": (0, 2e6), "set_frequency": (0, 433.92e6), "set_gain": (0, 20),
             "set_antenna": (0, "TX")})

        # A radio loses samples as it starts and stops.
        sent = np.fromfile("air", np.complex64)[400_000:-400_000]
        link.channel(sent, self.rng, 0.3).tofile("air")
        _, calls = self.on_air("receive out --device driver=rtlsdr,serial=1 --frequency 433.92e6")
        self.assertEqual(calls["open"][0], "driver=rtlsdr,serial=1")
        self.assertEqual(calls["set_gain_mode"], (0, True))
        self.assertTrue(Path("out").read_bytes() == self.content)

    def test_nothing_is_opened_without_a_frequency(self):
        for options in ("", "--frequency 0", "--frequency nan", "--frequency high"):
            output, calls = self.on_air(f"send in --device hackrf {options}", status=2)
            self.assertIn("--frequency", output)
            self.assertEqual(calls, {})

    def test_nothing_is_sent_with_a_setting_that_the_radio_would_change(self):
        for options, message in (("--frequency 7G", "frequency must be 1e+06 to 6e+09"),
                                 ("--frequency 1G --gain 48", "gain must be 0 to 47"),
                                 ("--frequency 1G --sample-rate 2.1M", "makes 2000000 samples")):
            self.assertIn(message, self.on_air(f"send in --device hackrf {options}", status=2)[0])
            self.assertEqual(os.path.getsize("air"), 0)

    def test_a_missing_radio(self):
        with mock.patch("gnuradio.soapy.sink", side_effect=RuntimeError("no match")):
            output = self.command("send in --device hackrf --frequency 1G", status=2)
        self.assertIn("cannot use the radio 'driver=hackrf': no match", output)

    def test_the_timeout(self):
        link.noise(self.rng, 10_000).tofile("air")
        output, _ = self.on_air("receive out --device rtlsdr --frequency 1G --timeout 0.1", 1)
        self.assertIn("no frame was found", output)
