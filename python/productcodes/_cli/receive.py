# SPDX-License-Identifier: GPL-3.0-or-later
"""Receive a file over the radio link, from a recording or a radio."""

import argparse
import math
import sys
import time
from contextlib import ExitStack, suppress

import pmt
from gnuradio import gr
from tqdm import tqdm

from .._core_native import code, decoder
from .._link.chunks import Assembly
from .._link.diagnosis import Diagnosis
from .._link.modem import receiver
from .._link.output import draft_of, publish
from .._link.running import MessageSink, SampleSource, blaming, running
from .._sim.files import is_stream
from ._link_options import add_link_arguments, chosen_radio, quantity
from ._values import algorithm


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = ("The exit status is 0 if the file is whole, 1 if it is not, and 2 on an "
                     "error. What arrived is kept, with zeros in the gaps. An earlier FILE is "
                     "kept as FILE.1.bak.")
    parser.add_argument("file", metavar="FILE", help="the file to write")
    add_link_arguments(parser, "read")
    parser.add_argument("--decoder", type=algorithm, default="tpd", metavar="ALGORITHM",
                        help="default: %(default)s")
    parser.add_argument("--iterations", type=int, metavar="N", help="default: the decoder's own")
    parser.add_argument("--schedule", metavar="PATH", help="decoder options written by 'tune'")
    parser.add_argument("--max-size", type=quantity, default=1e9, metavar="BYTES",
                        help="refuse a larger file (default: 1G)")
    parser.add_argument("--timeout", type=quantity, default=math.inf, metavar="SECONDS",
                        help="give up when nothing new has arrived for this long")


def _listen(source: gr.basic_block, modem: receiver, assembly: Assembly, diagnosis: Diagnosis,
            args: argparse.Namespace) -> None:
    """Ends with the recording, the timeout or Ctrl-C, or on the air, when the file is whole."""
    graph = gr.top_block()
    sink = MessageSink(lambda pdu: assembly.add(bytes(pmt.u8vector_elements(pmt.cdr(pdu)))))
    statuses = MessageSink(diagnosis.add)
    graph.connect(source, modem)
    graph.msg_connect(modem, "pdus", sink, "in")
    graph.msg_connect(modem, "status", statuses, "in")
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
    statuses.drain()
    if sink.error:
        raise sink.error


def _report_link(modem: receiver, assembly: Assembly) -> None:
    if modem.statistics().frames:
        print(modem.summary(), flush=True)
    for reason, count in assembly.ignored.items():
        print(f"packets ignored, {reason}: {count}", file=sys.stderr)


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
    if is_stream(args.file):
        raise ValueError(f"{args.file} must be an ordinary file: parts may arrive in any order")
    settings = decoder(code(args.code), args.decoder, args.schedule, iterations=args.iterations)
    modem = receiver(settings, args.modulation, args.samples_per_symbol, args.rolloff)
    diagnosis = Diagnosis(settings.code, args.modulation)
    with ExitStack() as stack:
        draft = stack.enter_context(draft_of(args.file))
        source = (radio.open(transmit=False) if radio
                  else SampleSource(stack.enter_context(open(args.iq, "rb")).fileno()))
        stack.enter_context(blaming(args.file))
        with open(draft, "w+b") as file:
            assembly = Assembly(file, int(args.max_size))
            _listen(source, modem, assembly, diagnosis, args)
            whole = assembly.complete() and assembly.digest_matches()
        if assembly.size is not None:
            publish(draft, args.file)

    if not radio and source.error:
        print(f"{args.iq} could not be read to its end: {source.error.strerror}", file=sys.stderr)
    _report_link(modem, assembly)
    if assembly.size is None:
        print(f"nothing was written: {diagnosis.explain(modem.statistics())}", file=sys.stderr)
    else:
        _report_file(args.file, assembly, whole)
    return 0 if whole else 1
