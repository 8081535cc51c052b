# SPDX-License-Identifier: GPL-3.0-or-later
"""The radio link."""

from .._link_native import (deframer, frame_synchroniser, framer, link_format, link_statistics,
                            symbol_synchroniser)
from .modem import receiver, transmitter

__all__ = ["deframer", "frame_synchroniser", "framer", "link_format", "link_statistics",
           "receiver", "symbol_synchroniser", "transmitter"]
