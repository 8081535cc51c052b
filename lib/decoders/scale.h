/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turning soft input of any scale into LLRs. */
#ifndef PC_DECODERS_SCALE_H
#define PC_DECODERS_SCALE_H

#include "code/product.h"
#include "simd/soft_bit.h"

/* Fixed schedules need no true noise level, only the scale that they were made for. */
typedef struct pc_design_point {
    double mean_llr;     /* of a noiseless symbol */
    double quantile_llr; /* the magnitude that a fixed share of the LLRs stay below */
} pc_design_point;

/* `gap_db` is the algorithm's, for long codes with t = 2. */
pc_design_point pc_design_point_of(const pc_code *code, double gap_db);

/* The factor that gives a frame the design point's quantile. The quantile lies in the weaker half,
 * so neither a demapper that clips nor a few infinities can move it. */
float pc_estimate_llr_gain(const pc_design_point *design, const pc_kernels *kernels,
                           const float *soft, size_t length);

/* One soft bit as an LLR, which saturates where the fixed-point ones do. */
static inline float pc_channel_llr(float soft, float gain) {
    const float limit = (float)PC_CHANNEL_LIMIT / PC_LLR_ONE;
    const float llr = (pc_is_erasure(soft) ? 0 : soft) * gain;
    const float capped = llr < limit ? llr : limit;
    return capped > -limit ? capped : -limit;
}

/* False if all magnitudes are the same, as when hard decisions come as floats. */
bool pc_has_reliabilities(const float *soft, size_t length);

#endif
