/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What theory says of BPSK on the AWGN channel. Eb/N0 is per information bit. */
#ifndef PRODUCTCODES_CAPACITY_H
#define PRODUCTCODES_CAPACITY_H

#include <productcodes/status.h>

/* The noise's standard deviation, for symbols of +-1. */
PC_API double pc_noise_sigma(double ebn0_db, double rate);

/* The probability that a hard decision is wrong. At rate 1 it is the BER of uncoded BPSK. */
PC_API double pc_crossover(double ebn0_db, double rate);

/* The Eb/N0 in dB at which capacity equals `rate`; NaN unless 0 < rate < 1. */
PC_API double pc_hard_capacity_limit(double rate);
PC_API double pc_soft_capacity_limit(double rate);

#endif
