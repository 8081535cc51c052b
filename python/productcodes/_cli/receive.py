# SPDX-License-Identifier: GPL-3.0-or-later
"""Receive a file over the radio link, from a recording or a radio."""

import argparse
import math
import os
import shutil
import signal
import sys
import time
from contextlib import suppress
from pathlib import Path

from gnuradio import blocks, gr
from tqdm import tqdm

from .._core_native import code, decoder
from .._link.chunks import Assembly
from .._link.modem import receiver
from .._link.running import PayloadSink, running
from .._sim.files import back_up, check_writable, is_stream
from ._link_options import add_link_arguments, chosen_radio, quantity


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = ("The exit status is 0 if the file is whole, 1 if it is not, and 2 on an "
                     "error. What arrived is kept, with zeros in the gaps.")
    parser.add_argument("file", metavar="FILE", help="the file to write")
    add_link_arguments(parser, "read")
    parser.add_argument("--decoder", default="tpd", metavar="ALGORITHM",
                        help="default: %(default)s")
    parser.add_argument("--iterations", type=int, metavar="N", help="default: the decoder's own")
    parser.add_argument("--schedule", metavar="PATH", help="decoder options written by `tune`")
    parser.add_argument("--max-size", type=quantity, default=1e9, metavar="BYTES",
                        help="refuse a larger file (default: 1G)")
    parser.add_argument("--timeout", type=quantity, default=math.inf, metavar="SECONDS",
                        help="give up when nothing new has arrived for this long")


def _open_recording(path: str) -> gr.basic_block:
    """Unlike the file source, this one takes pipes and empty files."""
    with open(path, "rb") as file:
        return blocks.file_descriptor_source(gr.sizeof_gr_complex, os.dup(file.fileno()))


def _listen(source: gr.basic_block, modem: receiver, assembly: Assembly,
            args: argparse.Namespace) -> None:
    """Ends with the recording, the timeout or Ctrl-C, or on the air, when the file is whole."""
    graph = gr.top_block()
    sink = PayloadSink(assembly.add)
    graph.connect(source, modem)
    graph.msg_connect(modem, "pdus", sink, "pdus")
    progress = tqdm(unit="B", unit_scale=True, disable=None, leave=False)
    received, last_news = 0, time.monotonic()
    with suppress(KeyboardInterrupt), progress, running(graph) as still_running:
        while still_running() and not sink.error and not (args.device and assembly.complete()):
            if assembly.received > received:
                news = assembly.received - received
                received, last_news = received + news, time.monotonic()
                progress.total = assembly.size
                progress.set_postfix_str(f"Eb/N0 {modem.ebn0_db():.1f} dB", refresh=False)
                progress.update(news)
            elif time.monotonic() - last_news > args.timeout:
                break
    sink.drain()
    if sink.error:
        raise OSError(sink.error.errno, sink.error.strerror, args.file)


def _report_link(modem: receiver, assembly: Assembly) -> None:
    if modem.statistics().frames:
        print(modem.summary())
    for reason, count in assembly.ignored.items():
        print(f"packets ignored, {reason}: {count}", file=sys.stderr)


def _explain_nothing(modem: receiver) -> str:
    totals = modem.statistics()
    if totals.frames == 0:
        return ("no frame was found: check the frequency and --samples-per-symbol, and that a "
                "recording is complex float32")
    if totals.damaged == totals.frames:
        return ("frames were found, but none decoded: the signal is too weak, or --code or "
                "--modulation is not the sender's")
    return "packets arrived, but no file"


def _keep(draft: Path, target: Path, whole: bool) -> None:
    if target.exists():
        shutil.copymode(target, draft)
        if not whole and (backup := back_up(target)):
            print(f"the earlier {target.name} is kept as {backup}", file=sys.stderr)
    draft.replace(target)


def _report_file(name: str, assembly: Assembly, whole: bool) -> None:
    if whole:
        print(f"{name} is whole: {assembly.size} bytes")
    elif assembly.complete():
        print(f"{name} is wrong: every part arrived, but its SHA-256 is not the sender's",
              file=sys.stderr)
    else:
        print(f"{name} is incomplete: {assembly.received} of {assembly.size} bytes arrived",
              file=sys.stderr)
        for gap in assembly.missing():
            print(f"missing bytes {gap.start}-{gap.stop - 1}", file=sys.stderr)


def run(args: argparse.Namespace) -> int:
    radio = chosen_radio(args)
    check_writable(args.file)
    if is_stream(args.file):
        raise ValueError(f"{args.file} must be an ordinary file: parts may arrive in any order")
    modem = receiver(decoder(code(args.code), args.decoder, args.schedule,
                             iterations=args.iterations),
                     args.modulation, args.samples_per_symbol, args.rolloff)
    source = radio.open(transmit=False) if radio else _open_recording(args.iq)

    target = Path(args.file).resolve()
    draft = target.with_name(f".receive.{os.getpid()}.tmp")
    on_terminate = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with open(draft, "w+b") as file:
            assembly = Assembly(file, int(args.max_size))
            _listen(source, modem, assembly, args)
            whole = assembly.complete() and assembly.digest_matches()
        if assembly.size is not None:
            _keep(draft, target, whole)
    finally:
        draft.unlink(missing_ok=True)
        signal.signal(signal.SIGTERM, on_terminate)

    _report_link(modem, assembly)
    if assembly.size is None:
        print(f"nothing was written: {_explain_nothing(modem)}", file=sys.stderr)
    else:
        _report_file(args.file, assembly, whole)
    return 0 if whole else 1
