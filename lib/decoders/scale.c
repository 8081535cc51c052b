/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/scale.h"

#include <float.h>
#include <math.h>
#include <productcodes/capacity.h>

#include "decoders/schedule.h"
#include "simd/versioned.h"
#include "support/bisect.h"
#include "support/numbers.h"

static const double QUANTILE = 0.4;

/* Runs of neighbours cost few cache lines, and take in every bit of a QAM symbol. */
enum { RUN = 32, FEWEST_RUNS = 32, MOST_RUNS = 64, KEY_SHIFT = 16 };

/* P(|y| < x) for y = 1 + noise. */
static double share_below(double x, double sigma) {
    return (erfc((1 - x) / (sqrt(2) * sigma)) - erfc((1 + x) / (sqrt(2) * sigma))) / 2;
}

pc_design_point pc_design_point_of(const pc_code *code, double gap_db) {
    /* Short words, and words that correct many errors, leave a decoder further from capacity. */
    const pc_code_traits traits = pc_traits_of(code);
    const double widening = (1 + 48 / fmax(traits.n, 16)) * (0.64 + 0.18 * traits.t);
    const double rate = code->info.rate;
    const double ebn0_db = pc_soft_capacity_limit(rate) + gap_db * widening;
    const double sigma = pc_noise_sigma(ebn0_db, rate);
    const double mean_llr = 2 / (sigma * sigma);
    return (pc_design_point){mean_llr,
                             mean_llr * pc_bisect(share_below, sigma, QUANTILE, 0, 1 + sigma)};
}

/* The top of a float's magnitude orders as the float does, and is exact to 1%. */
static void make_keys(const float *soft, int count, int16_t *keys) {
    for (int i = 0; i < count; i++) {
        const int32_t magnitude = pc_float_bits(soft[i]) & PC_FLOAT_MAGNITUDE;
        keys[i] = (int16_t)(pc_is_erasure(soft[i]) ? INT16_MAX : magnitude >> KEY_SHIFT);
    }
}

static int count_below(const int16_t *keys, int count, int16_t limit) {
    int16_t below = 0;
    for (int i = 0; i < count; i++)
        below = (int16_t)(below + (keys[i] < limit));
    return below;
}

/* Sets `magnitude` to 0 if there are only erasures. */
static void find_quantile(const float *soft, size_t length, float *magnitude) {
    int16_t keys[RUN * MOST_RUNS];
    const int runs = pc_max(FEWEST_RUNS, pc_min((int)length / (8 * RUN), MOST_RUNS));
    const int count = pc_min((int)length, RUN * runs);
    if ((size_t)count == length) {
        make_keys(soft, count, keys);
    } else {
        for (int run = 0; run < runs; run++)
            make_keys(soft + run * (length - RUN) / (runs - 1), RUN, keys + run * RUN);
    }

    const int known = count_below(keys, count, INT16_MAX);
    int quantile = 0;
    for (int bit = 1 << 14; known > 0 && bit > 0; bit >>= 1)
        if (count_below(keys, count, (int16_t)(quantile | bit)) <= QUANTILE * known)
            quantile |= bit;
    *magnitude = fminf(pc_float_from_bits(quantile << KEY_SHIFT), FLT_MAX);
}
PC_VERSIONED(find_quantile, (const float *soft, size_t length, float *magnitude),
             (soft, length, magnitude));

float pc_estimate_llr_gain(const pc_design_point *design, const pc_kernels *kernels,
                           const float *soft, size_t length) {
    float magnitude = 0;
    find_quantile_versions[kernels->version](soft, length, &magnitude);
    return magnitude > 0 ? (float)fmin(design->quantile_llr / magnitude, FLT_MAX / PC_LLR_ONE) : 1;
}

bool pc_has_reliabilities(const float *soft, size_t length) {
    enum { BATCH = 256 };
    for (size_t first = 0; first < length; first += BATCH) {
        const size_t end = first + BATCH < length ? first + BATCH : length;
        int32_t differences = 0;
        for (size_t i = first; i < end; i++)
            differences |= pc_float_bits(soft[i]) ^ pc_float_bits(soft[0]);
        if (differences & PC_FLOAT_MAGNITUDE)
            return true;
    }
    return false;
}
