/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A cheap differential correlation, blind to frequency, sifts every position. The few that pass
 * get a coherent one at each frequency, which noise does not pass.
 *
 * A score is a correlation's power over its length: about 1 by chance and 256 at best. At an
 * Es/N0 of 0 dB the sync word scores 64 in the first test and 129 in the second. The thresholds
 * are low because a false start costs only time: the search resumes inside the false frame. */
#include "link/sync_word.h"

#include "link/format.h"
#include "link/phasor.h"

enum {
    GROUP = 4, /* symbols summed before the frequency search */
    GROUPS = PC_SYNC_SYMBOLS / GROUP,
    FREQUENCY_STEPS = 52, /* each way: a tenth of the symbol rate */
    REFINEMENTS = 6,
    STEPS = PC_SYNC_SYMBOLS - 1, /* from one symbol's phase to the next */
    STEPS_PER_PASS = 5,
    STEP_SCALE = INT16_MAX / STEPS,
    BATCH = 1024, /* positions sifted at once */
    PILOT_LAGS = 8
};

_Static_assert(STEPS % STEPS_PER_PASS == 0, "the passes must cover the steps exactly");

static const double frequency_step = 0.5 / PC_SYNC_SYMBOLS;
static const float differential_threshold = 7;
static const float coherent_threshold = 32;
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

/* Correlates the phase steps from each of `starts` positions with those of the sync word.
 * Both arrays are pairs of 16-bit integers, of which a vector register holds the most. */
static void sift(const pc_signs *signs, const int16_t *restrict steps, size_t starts,
                 int16_t *restrict sums) {
    for (size_t first = 0; first < STEPS; first += STEPS_PER_PASS) {
        int16_t pattern[STEPS_PER_PASS];
        for (size_t i = 0; i < STEPS_PER_PASS; i++)
            pattern[i] = (int16_t)(signs[first + i + 1].re * signs[first + i].re);
        for (size_t sum = 0; sum < 2 * starts; sum++)
            for (size_t i = 0; i < STEPS_PER_PASS; i++)
                sums[sum] += pattern[i] * steps[2 * (first + i) + sum];
    }
}

static size_t find_in_batch(const pc_signs *signs, const pc_complex *symbols, size_t starts,
                            double *frequency) {
    int16_t steps[2 * (BATCH + STEPS)] = {0};
    for (size_t i = 0; i + 1 < starts + STEPS; i++) {
        const pc_complex step =
            pc_times_conjugate(pc_limited(symbols[i + 1]), pc_limited(symbols[i]));
        steps[2 * i] = (int16_t)(step.re * STEP_SCALE);
        steps[2 * i + 1] = (int16_t)(step.im * STEP_SCALE);
    }
    int16_t sums[2 * BATCH] = {0};
    sift(signs, steps, starts, sums);

    const float threshold = differential_threshold * STEPS * STEP_SCALE * STEP_SCALE;
    for (size_t start = 0; start < starts; start++)
        if (pc_power((pc_complex){sums[2 * start], sums[2 * start + 1]}) > threshold &&
            pc_sync_word_at(signs, symbols + start, frequency))
            return start;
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
