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
    def decode(self, x: ArrayLike, sent: ArrayLike | None = None) -> result: ...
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
