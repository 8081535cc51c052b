# SPDX-License-Identifier: GPL-3.0-or-later
"""Draw results files as error-rate curves, to PNG, SVG or PDF."""

import argparse
from pathlib import Path

from .._sim import figures
from .._sim.ber_plot import BerPlot, into_series
from .._sim.results import Result, read_results


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="written by 'sim --csv'")
    parser.add_argument("-o", "--output", metavar="FIGURE",
                        help="a .png, .svg or .pdf file (default: the first FILE, as .png)")
    parser.add_argument("--fer", action="store_true", help="draw the frame error rate")
    parser.add_argument("--title", help="default: the code and its rate")
    parser.add_argument("--no-theory", action="store_true",
                        help="leave out uncoded BPSK, the capacity limits and density evolution")


def _read(file: str) -> list[Result]:
    if Path(file).suffix.lower() in figures.FORMATS:
        raise ValueError(f"{file} is a figure; to write it, say --output {file}")
    if not (results := [result for result in read_results(file) if result.counts.frames]):
        raise ValueError(f"{file} has no results yet")
    return results


def run(args: argparse.Namespace) -> int:
    series = into_series({file: _read(file) for file in args.files})
    output = args.output or Path(args.files[0]).with_suffix(".png")
    figures.check_figure_path(output)
    plot = BerPlot(series, frame_rate=args.fer)
    plot.draw(args.title, with_theory=not args.no_theory)
    figures.save_figure(plot.axes, output)
    print(output)
    return 0
