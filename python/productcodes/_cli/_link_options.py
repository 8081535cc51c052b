# SPDX-License-Identifier: GPL-3.0-or-later
"""The options that `send` and `receive` share."""

import argparse
import math
import os

from .._link.radio import Radio

_PREFIXES = {"k": 1e3, "K": 1e3, "M": 1e6, "G": 1e9}


def quantity(text: str) -> float:
    """A number above 0, as radio users type it: 433.92e6, 433.92M or 433.92MHz."""
    number = text.strip().removesuffix("Hz").strip()
    scale = _PREFIXES.get(number[-1:], 1)
    try:
        value = float(number if scale == 1 else number[:-1]) * scale
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"'{text}' is not a number above 0, such as 2e6 or 2M")
    return value


def add_link_arguments(parser: argparse.ArgumentParser, verb: str) -> None:
    medium = parser.add_mutually_exclusive_group(required=True)
    medium.add_argument("--iq", metavar="PATH", help=f"{verb} a complex float32 recording or pipe")
    medium.add_argument("--device", metavar="ARGS",
                        help="use a SoapySDR radio, such as hackrf or driver=rtlsdr,serial=1")

    signal = parser.add_argument_group("signal (the same at both ends)")
    signal.add_argument("--code", default="256,239", help="default: %(default)s")
    signal.add_argument("--modulation", type=str.lower, choices=("bpsk", "qpsk"), default="bpsk",
                        help="default: %(default)s")
    signal.add_argument("--samples-per-symbol", "--sps", type=int, default=4, metavar="N",
                        help="2 to 64 (default: %(default)s)")
    signal.add_argument("--rolloff", type=float, default=0.35,
                        help="of the pulses, 0.2 to 1 (default: %(default)s)")

    radio = parser.add_argument_group("radio (with --device)")
    radio.add_argument("--frequency", type=quantity, metavar="HZ",
                       help="required; such as 433.92M")
    radio.add_argument("--sample-rate", type=quantity, metavar="HZ", help="default: 2M")
    radio.add_argument("--gain", type=float, metavar="DB",
                       help="default: the radio's own, or automatic if a receiver has that")
    radio.add_argument("--antenna", metavar="NAME", help="default: the radio's own")


def chosen_radio(args: argparse.Namespace) -> Radio | None:
    """None stands for the recording."""
    if args.device is None:
        for name in ("frequency", "sample_rate", "gain", "antenna"):
            if getattr(args, name) is not None:
                raise ValueError(f"--{name.replace('_', '-')} is for a radio; "
                                 "it has no effect with --iq")
        if all(map(os.path.exists, (args.file, args.iq))) and os.path.samefile(args.file, args.iq):
            raise ValueError(f"{args.file} cannot be both the file and the recording")
        return None
    if not args.device.strip():
        raise ValueError("--device needs a driver's name, such as hackrf")
    if args.frequency is None:
        raise ValueError("--device needs --frequency: there is no default")
    return Radio(args.device, args.frequency, args.sample_rate or 2e6, args.gain, args.antenna)
