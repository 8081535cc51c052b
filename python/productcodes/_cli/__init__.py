# SPDX-License-Identifier: GPL-3.0-or-later
"""The gr_productcodes command: one module for each subcommand."""
