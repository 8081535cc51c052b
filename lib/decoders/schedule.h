/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the algorithms' default schedules are made from. docs/decoders.md has the rules. */
#ifndef PC_DECODERS_SCHEDULE_H
#define PC_DECODERS_SCHEDULE_H

#include <productcodes/algorithm.h>

#include "code/product.h"

/* How far step `index` is through `steps`: from 0 at the first to 1 at the last. */
static inline double pc_progress(int index, int steps) {
    return steps > 1 ? (double)index / (steps - 1) : 1;
}

/* The LLR that BDD's vote on a bit is worth in the waterfall, averaged over rows and columns. */
double pc_vote_reliability(const pc_code *code);

extern const pc_option_info pc_weights_option;

/* A weight as a fixed-point LLR. One above every channel LLR is as good as any larger. */
pc_llr pc_fixed_weight(double weight);

#endif
