# SPDX-License-Identifier: GPL-3.0-or-later
"""Measure the speed of the decoders, alone and in a flowgraph."""

import argparse
from collections.abc import Sequence

from .. import _core_native as core
from .._bench import report, yardstick
from .._bench.chart import draw_chart
from .._bench.plan import PARTS, Plan
from .._bench.stock import stock_group
from .._bench.trial import Group, run_rounds
from .._bench.workload import FEWEST_FRAMES, Workload, operating_point
from .._sim import figures, paper
from .._sim.campaign import Campaign
from .._sim.curve import Curve
from .._sim.farm import Farm, core_count
from .._sim.progress import Progress
from .._sim.search import Search
from .._sim.theory import label, net_coding_gain
from . import _decoders, _values

_SECONDS_PER_TURN, _CHART_PRECISION, _MOST_BITS = 0.15, 0.02, 1 << 26


def _parts(text: str) -> list[str]:
    parts = [part.strip() for part in text.lower().split(",")]
    if unknown := [part for part in parts if part not in PARTS]:
        raise argparse.ArgumentTypeError(f"choose from {', '.join(PARTS)}; got {unknown[0]!r}")
    return parts + ["flowgraph"] * ("threads" in parts)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Example: gr_productcodes bench --code 64,57 --decoder tpd --only flowgraph"
    _decoders.add_decoder_arguments(parser, "separate several by commas (default: all that need "
                                    "no genie)")
    parser.add_argument("--ebn0", type=_values.real(-50, 50), metavar="DB",
                        help="default: a little above each decoder's waterfall")
    parser.add_argument("--only", type=_parts, metavar="PARTS",
                        help=f"some of {', '.join(PARTS)}; the kernel is always measured")
    parser.add_argument("--yardstick", metavar="PROGRAM",
                        help=f"compare with this plain model of the decoders on {yardstick.CODE}")
    parser.add_argument("--frames", type=_values.whole(FEWEST_FRAMES, 10**6), metavar="N",
                        help=f"distinct noisy frames (default: {FEWEST_FRAMES}, more if small)")
    parser.add_argument("--rounds", type=_values.whole(1, 1000), default=5, metavar="N",
                        help="how often each figure is measured (default: 5)")
    parser.add_argument("--seconds", type=_values.real(0.01, 1e5), metavar="S",
                        help=f"for all rounds (default: {_SECONDS_PER_TURN} per figure and round)")
    parser.add_argument("--chart", metavar="FIGURE",
                        help="time the kernels, simulate the coding gains, and draw one against "
                        "the other to this .png, .svg or .pdf file")
    parser.add_argument("--precision", type=_values.real(1e-4, 1), metavar="DB",
                        help=f"of the chart's gains (default: {_CHART_PRECISION})")
    _decoders.add_monte_carlo_arguments(
        parser, "for the threaded flowgraph and for searches (default: one per core)")


def _check(args: argparse.Namespace, decoders: Sequence[core.decoder]) -> None:
    if args.chart:
        figures.check_figure_path(args.chart)
    elif args.precision:
        raise ValueError("--precision is that of the --chart")
    if (args.frames or 0) * (size := decoders[0].code.n) > _MOST_BITS:
        raise ValueError(f"--frames must be from {FEWEST_FRAMES} to {_MOST_BITS // size} for this "
                         "code, as they are kept in memory")
    if args.yardstick:
        yardstick.check_program(args.yardstick)
        if not any(map(yardstick.model_of, decoders)):
            raise ValueError("the yardstick has no model of this: it knows only the code "
                             f"{yardstick.CODE}, with default options")


def _workload(args: argparse.Namespace, decoder: core.decoder, campaign: Campaign) -> Workload:
    level = args.ebn0
    if level is None:
        model = yardstick.model_of(decoder)
        level = model.ebn0_db if model else operating_point(decoder, args.seed, campaign)
    return Workload.draw(decoder.code, level, args.seed, args.frames)


def _chart(args: argparse.Namespace, decoders: Sequence[core.decoder], rates: Sequence[float],
           threads: int) -> None:
    searches = [Search(Curve(decoder, args.seed), paper.TARGET_BER,
                       args.precision or _CHART_PRECISION) for decoder in decoders]
    with Progress() as progress:
        progress.print(f"\nAt BER {paper.TARGET_BER:g}, with 95% confidence")
        for search in Campaign(Farm(threads), progress).run(searches):
            gain = net_coding_gain(search.estimate.value, search.target)
            progress.print(f"  {label(search.curve.name):<18}Eb/N0 {search.estimate} dB, "
                           f"net coding gain {gain:.2f} dB")
    draw_chart(args.chart, searches, rates)
    print(f"Wrote {args.chart}")


def run(args: argparse.Namespace) -> int:
    real = [name for name, algorithm in core.algorithms().items() if algorithm.input != "genie"]
    decoders = _decoders.chosen_decoders(args, () if args.schedule else real)
    _check(args, decoders)
    plan = Plan(args.only or (() if args.chart else PARTS), args.threads or core_count(),
                args.yardstick)
    code = decoders[0].code
    print(f"Code {code.name}, {code.simd} kernels, {report.processor()}")
    print(f"Information rate and time per frame; rounds: {args.rounds}", flush=True)
    with Progress() as progress:
        campaign = Campaign(Farm(plan.threads), progress)
        loads = [_workload(args, decoder, campaign) for decoder in decoders]
        baselines = plan.baselines(loads[0])
        own = [plan.decoder_group(decoder, load, baselines)
               for decoder, load in zip(decoders, loads)]
        groups = ([Group("Without decoding", list(baselines.values()))] if baselines else []) + own
        if "stock" in plan.parts:
            groups.append(stock_group(args.seed, args.rounds))
        turns = args.rounds * sum(len(group.trials) for group in groups)
        run_rounds(groups, args.rounds, args.seconds or turns * _SECONDS_PER_TURN, progress)
    print("\n".join(report.table(groups)))
    if args.chart:
        _chart(args, decoders, [group.trials[0].rate for group in own], plan.threads)
    return 0
