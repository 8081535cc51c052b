# SPDX-License-Identifier: GPL-3.0-or-later
"""Running a flowgraph from a command, with sinks whose failures reach the command."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
import pmt
from gnuradio import gr
from numpy.typing import NDArray

_POLL_SECONDS = 0.02
_WORK_DONE = -1


@contextmanager
def running(graph: gr.top_block) -> Iterator[Callable[[], bool]]:
    """Gives a function that waits a moment, and says whether the graph still runs."""
    ended = threading.Event()

    def wait() -> None:
        graph.wait()
        ended.set()

    graph.start()
    threading.Thread(target=wait, daemon=True).start()
    try:
        yield lambda: not ended.wait(_POLL_SECONDS)
    finally:
        graph.stop()
        ended.wait()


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


class PayloadSink(gr.basic_block):
    """Hands the bytes of each PDU on the port "pdus" to a function."""

    def __init__(self, deliver: Callable[[bytes], None]) -> None:
        super().__init__("payload_sink", None, None)
        self.error: OSError | None = None
        self._deliver = deliver
        self._port = pmt.intern("pdus")
        self.message_port_register_in(self._port)
        self.set_msg_handler(self._port, self._handle)

    def drain(self) -> None:
        """Call it after the run: the scheduler may end a block that still has messages."""
        while not self.empty_p(self._port):
            self._handle(self.delete_head_nowait(self._port))

    def _handle(self, pdu: pmt.pmt_base) -> None:
        try:
            self._deliver(bytes(pmt.u8vector_elements(pmt.cdr(pdu))))
        except OSError as error:
            self.error = error
