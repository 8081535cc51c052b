/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/schedule.h"

#include <math.h>

#include "decoders/llr_array.h"

const pc_option_info pc_weights_option = {
    "weights", PC_OPTION_PER_ITERATION, 0, 1e9,
    "What a decoded word's vote on a bit weighs against the channel's LLR."};

/* The first step of density evolution, ln(P(right) / P(wrong)), in closed form. In the waterfall
 * about half of the words have too many errors. BDD miscorrects as large a share of those as its
 * spheres fill of the space, and each time leaves about d of the n bits wrong. */
static double vote_reliability(const pc_component_info *component) {
    double sphere = 1;
    double shell = 1;
    for (int errors = 1; errors <= component->t; errors++) {
        shell *= (double)(component->n - errors + 1) / errors;
        sphere += shell;
    }
    const double miscorrected = ldexp(sphere, component->k - component->n);
    return log1p(component->n / (component->distance * miscorrected));
}

double pc_vote_reliability(const pc_code *code) {
    return (vote_reliability(&code->info.row) + vote_reliability(&code->info.column)) / 2;
}

pc_llr pc_fixed_weight(double weight) {
    return (pc_llr)lround(fmin(weight * PC_LLR_ONE, PC_EXTRINSIC_LIMIT));
}
