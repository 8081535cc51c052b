# SPDX-License-Identifier: GPL-3.0-or-later
from os import PathLike
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

__version__: str

class component:
    n: int
    k: int
    t: int
    distance: int
    field_bits: int
    shortened: int
    extended: bool
    field_polynomial: int
    generator: int

class code:
    name: str
    n: int
    k: int
    rate: float
    row: component
    column: component
    simd: str
    def __init__(self, name: str | tuple[int, int] = ...,
                 field_polynomial: int | tuple[int, int] | None = None,
                 simd: str | None = None) -> None: ...
    def encode(self, bits: ArrayLike) -> NDArray[np.uint8]: ...

_Code = code

class result:
    bits: NDArray[np.uint8]
    ok: NDArray[np.bool_]
    iterations: NDArray[np.int64]
    bits_changed: NDArray[np.int64]
    erasures: NDArray[np.int64]

class snapshot:
    VALID: ClassVar[int]
    FAILED: ClassVar[int]
    ANCHOR: ClassVar[int]
    FROZEN: ClassVar[int]
    step: int
    bits: NDArray[np.uint8]
    reliability: NDArray[np.float32] | None
    row_states: NDArray[np.uint8]
    column_states: NDArray[np.uint8]

class decoder:
    code: _Code
    algorithm: str
    options: dict[str, Any]
    memory: int
    def __init__(self, code: _Code, algorithm: str, schedule: str | PathLike[str] | None = None,
                 **options: Any) -> None: ...
    def replace(self, **options: Any) -> decoder: ...
    def decode(self, received: ArrayLike, sent: ArrayLike | None = None) -> result: ...
    def trace(self, frame: ArrayLike, sent: ArrayLike | None = None) -> list[snapshot]: ...

class option_info:
    name: str
    kind: Literal["flag", "integer", "real", "per_iteration", "per_half_iteration"]
    minimum: float
    maximum: float
    help: str

class algorithm_info:
    name: str
    label: str
    summary: str
    input: Literal["hard", "soft", "genie"]
    options: dict[str, option_info]

def algorithms() -> dict[str, algorithm_info]: ...
def simd_levels() -> list[str]: ...
def fer_limits(frames: int, frame_errors: int, confidence: float = 0.95) -> tuple[float, float]: ...
def ber_limits(frames: int, frame_errors: int, bit_errors: int, squared_bit_errors: float,
               bits_per_frame: int, confidence: float = 0.95) -> tuple[float, float]: ...

_Block = Any  # GNU Radio's base classes have no type information.

class encoder_bb(_Block):
    def __init__(self, code: _Code) -> None: ...
    def frames(self) -> int: ...
    def padding_bits(self) -> int: ...

class decoding_block(_Block):
    def iterations(self) -> int: ...
    def set_iterations(self, iterations: int) -> None: ...
    def frames(self) -> int: ...
    def failed_frames(self) -> int: ...
    def bits_changed(self) -> int: ...
    def erasures(self) -> int: ...
    def mean_iterations(self) -> float: ...
    def reset(self) -> None: ...

class _StreamDecoder(decoding_block):
    def __init__(self, decoder: decoder, threads: int = 1) -> None: ...
    def leftover(self) -> int: ...

class decoder_fb(_StreamDecoder): ...
class decoder_bb(_StreamDecoder): ...

class pdu_encoder(_Block):
    def __init__(self, code: _Code, packed: bool = True) -> None: ...
    def frames(self) -> int: ...
    def dropped(self) -> int: ...

class pdu_decoder(decoding_block):
    def __init__(self, decoder: decoder, packed: bool = True, pass_failed: bool = True) -> None: ...
    def dropped(self) -> int: ...

def fec_encoder(code: _Code) -> Any: ...
def fec_decoder(decoder: decoder) -> Any: ...

class _NoiseLevel(_Block):
    def ebn0_db(self) -> float: ...
    def set_ebn0_db(self, ebn0_db: float) -> None: ...
    def rate(self) -> float: ...
    def set_rate(self, rate: float) -> None: ...
    def sigma(self) -> float: ...

class _AwgnChannel(_NoiseLevel):
    def __init__(self, ebn0_db: float, rate: float = 1.0, bits_per_symbol: int = 1,
                 symbol_energy: float = 1.0, seed: int = 0) -> None: ...

class _LlrDemapper(_NoiseLevel):
    def __init__(self, ebn0_db: float, rate: float = 1.0, constellation: Any = "bpsk") -> None: ...

class awgn_channel_ff(_AwgnChannel): ...
class awgn_channel_cc(_AwgnChannel): ...
class llr_demapper_ff(_LlrDemapper): ...
class llr_demapper_cf(_LlrDemapper): ...

class prbs_source_b(_Block):
    def __init__(self, seed: int = 0) -> None: ...

class error_counts:
    frames: int
    frame_errors: int
    bits: int
    bit_errors: int
    squared_bit_errors: float
    ber: float
    fer: float
    ber_limits: tuple[float, float]
    fer_limits: tuple[float, float]
    locked: bool
    lock_losses: int
    skipped_frames: int
    ebn0_db: float | None

class ber_sink_b(_Block):
    def __init__(self, frame_bits: int, max_frame_errors: int = 0, confidence: float = 0.95,
                 reset_on_change: bool = True, label: str = "") -> None: ...
    def counts(self) -> error_counts: ...
    def reset(self) -> None: ...
