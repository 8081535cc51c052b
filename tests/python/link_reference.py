# SPDX-License-Identifier: GPL-3.0-or-later
"""docs/link-format.md in NumPy, sharing nothing with the C code but the product encoder."""

import functools
import struct
import zlib

import numpy as np

BITS_PER_SYMBOL = {"bpsk": 1, "qpsk": 2}


@functools.cache
def signs(symbols):
    """One row for each symbol: its I sign and its Q sign."""
    state, bits = 0x1ACFFC1D, []
    for _ in range(2 * symbols):
        bits.append(state & 1)
        state = state >> 1 ^ (0xEDB88320 if state & 1 else 0)
    return 1 - 2 * np.array(bits).reshape(-1, 2)


def is_known(symbols):
    index = np.arange(symbols)
    return (index < 256) | (index % 32 == 31)


def frame(code, modulation, payload, sequence, version=1, kind=0, length=None):
    width = BITS_PER_SYMBOL[modulation]
    message = np.zeros(-(-4096 // code.k) * code.k, np.uint8)
    header = struct.pack(">BBII", version, kind, sequence, length or len(payload))
    body = (header + payload).ljust(len(message) // 8 - 4, b"\0")
    bits = np.unpackbits(np.frombuffer(body + struct.pack(">I", zlib.crc32(body)), np.uint8))
    message[:len(bits)] = bits
    coded = code.encode(message).ravel()
    coded = np.pad(coded, (0, -len(coded) % (31 * width))).reshape(-1, width)

    known = is_known(256 + len(coded) // 31 * 32)
    axes = signs(len(known))[:, :width].copy()
    axes[known] = axes[known, :1]
    axes[~known] *= 2 * coded.astype(int) - 1
    return (axes @ np.array([1, 1j])[:width] / np.sqrt(width)).astype(np.complex64)


def soft_bits(symbols, modulation):
    """Of one frame whose timing, gain and phase are right; the padding is left on."""
    axes = np.column_stack([symbols.real, symbols.imag]) * signs(len(symbols))
    return axes[~is_known(len(symbols)), :BITS_PER_SYMBOL[modulation]].ravel().astype(np.float32)
