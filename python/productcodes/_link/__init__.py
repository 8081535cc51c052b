# SPDX-License-Identifier: GPL-3.0-or-later
"""The radio link."""

__all__: list[str] = []
