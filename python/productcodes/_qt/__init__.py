# SPDX-License-Identifier: GPL-3.0-or-later
"""Qt widgets."""

__all__: list[str] = []
