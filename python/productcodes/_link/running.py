# SPDX-License-Identifier: GPL-3.0-or-later
"""Running a flowgraph from a command, with sources and sinks whose failures reach the command."""

import os
import select
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
import pmt
from gnuradio import gr
from numpy.typing import NDArray

_POLL_SECONDS = 0.02
_WORK_DONE = -1
_BUFFER_SAMPLES = 1 << 16  # fewer calls into Python


@contextmanager
def running(graph: gr.top_block) -> Iterator[Callable[[], bool]]:
    """Gives a function that waits a moment, and says whether the graph still runs.

    Meanwhile SIGTERM acts as Ctrl-C does, so that the command can tidy up.
    """
    ended = threading.Event()

    def wait() -> None:
        graph.wait()
        ended.set()

    graph.start()
    threading.Thread(target=wait, daemon=True).start()
    on_terminate = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield lambda: not ended.wait(_POLL_SECONDS)
    finally:
        signal.signal(signal.SIGTERM, on_terminate)
        graph.stop()
        ended.wait()


class SampleSource(gr.sync_block):
    """Unlike the stock sources, it takes an empty file, and can be stopped on a silent pipe."""

    def __init__(self, descriptor: int) -> None:
        super().__init__("sample_source", None, [np.complex64])
        self.set_min_output_buffer(0, _BUFFER_SAMPLES)
        self.error: OSError | None = None
        self._descriptor = descriptor
        self._partial_sample = b""

    def work(self, _: object, outputs: Sequence[NDArray[np.complex64]]) -> int:
        space = outputs[0].view(np.uint8).data
        held = len(self._partial_sample)
        try:
            if not select.select([self._descriptor], [], [], _POLL_SECONDS)[0]:
                return 0
            count = os.readv(self._descriptor, [space[held:]])
        except OSError as error:
            self.error, count = error, 0
        if count == 0:
            return _WORK_DONE
        space[:held] = self._partial_sample
        samples, excess = divmod(held + count, outputs[0].itemsize)
        self._partial_sample = bytes(space[held + count - excess:held + count])
        return samples


class SampleSink(gr.sync_block):
    """Unlike the stock file sink, it ends the flowgraph when the disk is full."""

    def __init__(self, write: Callable[[memoryview], object]) -> None:
        super().__init__("sample_sink", [np.complex64], None)
        self.error: OSError | None = None
        self._write = write

    def work(self, inputs: Sequence[NDArray[np.complex64]], _: object) -> int:
        try:
            self._write(inputs[0].data)
        except OSError as error:
            self.error = error
            return _WORK_DONE
        return len(inputs[0])


class MessageSink(gr.basic_block):
    """Hands each message on the port "in" to a function."""

    def __init__(self, deliver: Callable[[pmt.pmt_base], None]) -> None:
        super().__init__("message_sink", None, None)
        self.error: OSError | None = None
        self._deliver = deliver
        self._port = pmt.intern("in")
        self.message_port_register_in(self._port)
        self.set_msg_handler(self._port, self._handle)

    def drain(self) -> None:
        """Call it after the run: the scheduler may end a block that still has messages."""
        while not self.empty_p(self._port):
            self._handle(self.delete_head_nowait(self._port))

    def _handle(self, message: pmt.pmt_base) -> None:
        try:
            self._deliver(message)
        except OSError as error:
            self.error = error


@contextmanager
def blaming(path: str) -> Iterator[None]:
    """Puts the user's name for a file into an error that has none, or a temporary one."""
    try:
        yield
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, error.strerror, path) from error
