/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <math.h>
#include <productcodes/capacity.h>

#include "support/bisect.h"

double pc_noise_sigma(double ebn0_db, double rate) {
    return 1 / sqrt(2 * rate * pow(10, ebn0_db / 10));
}

double pc_crossover(double ebn0_db, double rate) {
    return erfc(1 / (sqrt(2) * pc_noise_sigma(ebn0_db, rate))) / 2;
}

static double hard_capacity(double ebn0_db, double rate) {
    const double p = pc_crossover(ebn0_db, rate);
    return p > 0 ? 1 + p * log2(p) + (1 - p) * log2(1 - p) : 1;
}

/* 1 - E[log2(1 + exp(-L))], by the trapezoidal rule, which converges fast on a Gaussian. */
static double soft_capacity(double ebn0_db, double rate) {
    enum { STEPS_PER_SIGMA = 6, SIGMAS = 8 };
    const double sigma = pc_noise_sigma(ebn0_db, rate);
    double loss = 0;
    double total = 0;
    for (int step = -SIGMAS * STEPS_PER_SIGMA; step <= SIGMAS * STEPS_PER_SIGMA; step++) {
        const double z = (double)step / STEPS_PER_SIGMA;
        const double density = exp(-z * z / 2);
        loss += density * log2(1 + exp(-2 * (1 + sigma * z) / (sigma * sigma)));
        total += density;
    }
    return 1 - loss / total;
}

static double limit_of(double (*capacity)(double ebn0_db, double rate), double rate) {
    return rate > 0 && rate < 1 ? pc_bisect(capacity, rate, rate, -2, 20) : NAN;
}

double pc_hard_capacity_limit(double rate) {
    return limit_of(hard_capacity, rate);
}

double pc_soft_capacity_limit(double rate) {
    return limit_of(soft_capacity, rate);
}
