/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A cheap differential correlation, blind to frequency, sifts every position. The few that pass
 * get a coherent one at each frequency, which noise does not pass.
 *
 * A score is a correlation's power over its length: about 1 by chance and 256 at best. At an
 * Es/N0 of 0 dB the sync word scores 64 in the first test and 129 in the second. */
#include "link/sync_word.h"

#include "link/format.h"
#include "link/phasor.h"

enum {
    GROUP = 4, /* symbols summed before the frequency search */
    GROUPS = PC_SYNC_SYMBOLS / GROUP,
    FREQUENCY_STEPS = 52, /* each way: a tenth of the symbol rate */
    REFINEMENTS = 6,
    LANES = 16,   /* positions sifted side by side */
    BATCH = 1024, /* positions whose phase steps are computed at once */
    PILOT_LAGS = 8
};

static const double frequency_step = 0.5 / PC_SYNC_SYMBOLS;
static const float differential_threshold = 10;
static const float coherent_threshold = 50;
static const double pilot_threshold = 5; /* standard deviations */

typedef struct peak {
    double frequency;
    float score;
} peak;

static void try_frequency(const pc_complex *groups, double frequency, peak *best) {
    const pc_complex turn = pc_phasor(frequency * GROUP);
    pc_complex sum = {0, 0};
    for (size_t i = 0; i < GROUPS; i++)
        sum = pc_plus(pc_times(sum, turn), groups[i]);
    const float score = pc_power(sum) / PC_SYNC_SYMBOLS;
    if (score > best->score)
        *best = (peak){frequency, score};
}

bool pc_sync_word_at(const pc_signs *signs, const pc_complex *symbols, double *frequency) {
    pc_complex groups[GROUPS] = {{0, 0}};
    for (size_t i = 0; i < PC_SYNC_SYMBOLS; i++)
        groups[i / GROUP] =
            pc_plus(groups[i / GROUP], pc_scaled(pc_limited(symbols[i]), signs[i].re));

    peak best = {0, 0};
    for (int i = -FREQUENCY_STEPS; i <= FREQUENCY_STEPS; i++)
        try_frequency(groups, i * frequency_step, &best);
    for (int i = 1; i <= REFINEMENTS; i++) {
        const double centre = best.frequency;
        try_frequency(groups, centre - ldexp(frequency_step, -i), &best);
        try_frequency(groups, centre + ldexp(frequency_step, -i), &best);
    }
    if (best.score < coherent_threshold)
        return false;
    *frequency = best.frequency;
    return true;
}

/* Correlates the phase steps from each of LANES positions with those of the sync word. */
static void sift(const float *pattern, const pc_complex *steps, pc_complex *sums) {
    pc_complex lanes[LANES] = {{0, 0}};
    for (size_t i = 0; i + 1 < PC_SYNC_SYMBOLS; i++)
        for (size_t lane = 0; lane < LANES; lane++)
            lanes[lane] = pc_plus(lanes[lane], pc_scaled(steps[i + lane], pattern[i]));
    for (size_t lane = 0; lane < LANES; lane++)
        sums[lane] = lanes[lane];
}

static size_t find_in_batch(const pc_signs *signs, const pc_complex *symbols, size_t starts,
                            double *frequency) {
    float pattern[PC_SYNC_SYMBOLS - 1];
    for (size_t i = 0; i + 1 < PC_SYNC_SYMBOLS; i++)
        pattern[i] = (float)(signs[i + 1].re * signs[i].re);
    pc_complex steps[BATCH + PC_SYNC_SYMBOLS] = {{0, 0}};
    for (size_t i = 0; i + 2 < starts + PC_SYNC_SYMBOLS; i++)
        steps[i] = pc_times_conjugate(pc_limited(symbols[i + 1]), pc_limited(symbols[i]));

    pc_complex sums[LANES];
    for (size_t start = 0; start < starts; start++) {
        if (start % LANES == 0)
            sift(pattern, steps + start, sums);
        if (pc_power(sums[start % LANES]) > differential_threshold * PC_SYNC_SYMBOLS &&
            pc_sync_word_at(signs, symbols + start, frequency))
            return start;
    }
    return starts;
}

size_t pc_sync_word_find(const pc_signs *signs, const pc_complex *symbols, size_t starts,
                         double *frequency) {
    for (size_t first = 0; first < starts; first += BATCH) {
        const size_t count = starts - first < BATCH ? starts - first : BATCH;
        const size_t found = find_in_batch(signs, symbols + first, count, frequency);
        if (found < count)
            return first + found;
    }
    return starts;
}

/* True pilots agree in phase with the few before them; other symbols agree only by chance. */
bool pc_pilots_present(const pc_signs *signs, const pc_complex *symbols, size_t length,
                       double frequency) {
    pc_complex recent[PILOT_LAGS] = {{0, 0}};
    double agreement = 0;
    size_t count = 0;
    for (size_t i = PC_SYNC_SYMBOLS + PC_SLOT_DATA; i < length; i += PC_SLOT_SYMBOLS) {
        const pc_complex pilot = pc_times(pc_scaled(pc_limited(symbols[i]), signs[i].re),
                                          pc_phasor(-frequency * (double)i));
        for (size_t lag = 0; lag < PILOT_LAGS; lag++)
            agreement += pc_times_conjugate(pilot, recent[lag]).re;
        recent[count++ % PILOT_LAGS] = pilot;
    }
    return agreement > pilot_threshold * sqrt((double)count * PILOT_LAGS);
}
