# SPDX-License-Identifier: GPL-3.0-or-later
"""Send a file over the radio link, to a recording or a radio."""

import argparse
import itertools
import math
import shutil
import sys
import tempfile
from collections.abc import Iterable
from contextlib import ExitStack
from typing import IO

from gnuradio import gr
from tqdm import tqdm

from .._core_native import code
from .._link.chunks import Chunks
from .._link.modem import transmitter
from .._link.output import draft_of, publish
from .._link.running import SampleSink, blaming, running
from .._sim.files import is_stream, open_stream
from ._link_options import add_link_arguments, chosen_radio

_GUARD_SECONDS = 0.25  # a radio is slow to start, and drops what it holds when it stops
_QUEUE_SYMBOLS = 4_000_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the file to send")
    add_link_arguments(parser, "write")
    parser.add_argument("--repeat", type=int, default=1, metavar="N",
                        help="send it N times, so that a receiver can fill its gaps")


def _open_seekable(path: str, stack: ExitStack) -> IO[bytes]:
    """Every chunk carries the size and digest of the whole, so a pipe is stored first."""
    file = stack.enter_context(open(path, "rb"))
    if file.seekable():
        return file
    copy = stack.enter_context(tempfile.TemporaryFile())
    shutil.copyfileobj(file, copy)
    return copy


def _transmit(modem: transmitter, sink: gr.basic_block, payloads: Iterable[bytes]) -> None:
    graph = gr.top_block()
    graph.connect(modem, sink)
    queue_limit = _QUEUE_SYMBOLS // modem.format.symbols + 2
    with running(graph) as still_running:
        for posted, payload in enumerate(payloads):
            while posted - modem.packets() >= queue_limit:
                if not still_running():
                    return
            modem.send(payload, more=True)
        modem.finish()
        while still_running():
            pass


def _record(modem: transmitter, path: str, payloads: Iterable[bytes]) -> None:
    with blaming(path), draft_of(path) as draft:
        with open_stream(path) if is_stream(path) else open(draft, "wb") as recording:
            sink = SampleSink(recording.write)
            _transmit(modem, sink, payloads)
            if sink.error:
                raise sink.error
        if not is_stream(path):
            publish(draft, path)


def run(args: argparse.Namespace) -> int:
    radio = chosen_radio(args)
    if args.repeat < 1:
        raise ValueError(f"--repeat must be 1 or more, not {args.repeat}")
    modem = transmitter(code(args.code), args.modulation, args.samples_per_symbol, args.rolloff)
    frame_samples = modem.format.symbols * args.samples_per_symbol
    with ExitStack() as stack:
        chunks = Chunks(_open_seekable(args.file, stack), modem.format.max_payload)
        payloads = stack.enter_context(tqdm(
            (chunk for _ in range(args.repeat) for chunk in chunks),
            total=args.repeat * len(chunks), unit="frame", disable=None, leave=False))
        if radio is None:
            _record(modem, args.iq, payloads)
        else:
            guard = [b""] * math.ceil(_GUARD_SECONDS * radio.sample_rate / frame_samples)
            _transmit(modem, radio.open(transmit=True), itertools.chain(guard, payloads, guard))
    # Standard output may be the recording.
    print(f"sent {chunks.size} bytes; frames: {modem.packets()}, of {frame_samples} samples each",
          file=sys.stderr)
    return 0
