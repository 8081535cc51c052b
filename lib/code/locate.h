/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Locating errors by algebra: Peterson's equations, and their roots in closed form. */
#ifndef PC_CODE_LOCATE_H
#define PC_CODE_LOCATE_H

#include "code/bch.h"
#include "simd/lanes.h"

/* For each word of a strip, the bits in which a codeword differs from it. The caller may have
 * picked out a few suspect positions in each; flips there are kept apart from the others. */
typedef struct pc_strip_fix {
    pc_lanes found;            /* 1 or 0; where it is 0 the rest means nothing, but is in range */
    pc_lanes suspects;         /* bit i: the i-th suspect position flips */
    pc_lanes errors[PC_MAX_T]; /* t others, rounded up to pairs; any may be `nowhere` */
} pc_strip_fix;

/* Finds up to t errors with the syndromes' power sums, in at least the `wanted` lanes. The
 * extension bit has no part in those sums. */
void pc_locate_by_algebra(const pc_bch *bch, const pc_syndrome syndromes[PC_STRIP],
                          pc_lane_set wanted, pc_strip_fix *fix);

#endif
