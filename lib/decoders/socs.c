/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Soft output from covered space (SOCS), after Janz, ten Brink and others. The Chase list is
 * weighed by probability, together with an estimate for the codewords that the search missed.
 *
 * A bit's odds of being wrong are q = exp(-|L|), and the mass of a set of flips is their product.
 */
#include <math.h>

#include "decoders/chase.h"
#include "decoders/schedule.h"
#include "simd/versioned.h"

typedef struct covered_space {
    double alpha[PC_MAX_SCHEDULE + 1];
    pc_chase chase;
    float odds_sums[PC_MAX_LENGTH];        /* of q, over each word */
    float flipped_mass[PC_MAX_LENGTH + 1]; /* of the candidates that flip a position; 0 when idle */
} covered_space;

static const pc_option_info alpha_option = {
    "alpha", PC_OPTION_PER_HALF_ITERATION, 0, 2,
    "The weight of the extrinsic LLRs in a half iteration's input. The first has none to weigh."};

/* A float's bit pattern is a straight line in its logarithm, to within 3%: finer than an LLR step.
 * Its top half is 0x3F80 at 1, and moves by 128 / ln 2 per unit of LLR, or 11.5 per step. */
enum { TOP_OF_ONE = 0x3F80 - 7, LARGEST_COST = 80 * PC_LLR_ONE, LARGEST_OUTPUT = 30 * PC_LLR_ONE };

static inline float mass_of(int16_t cost) {
    const uint16_t limited = cost < LARGEST_COST ? cost : LARGEST_COST;
    const uint16_t top = TOP_OF_ONE - (uint16_t)(limited * 23) / 2;
    return pc_float_from_bits(top << 16);
}

static inline int log_ratio(float a, float b) {
    return (pc_float_bits(a) - pc_float_bits(b)) / (23 << 15);
}

static inline void add_odds(const pc_llr *restrict llrs, float *restrict sums) {
    for (int i = 0; i < PC_STRIP; i++)
        sums[i] += mass_of((int16_t)abs(llrs[i]));
}

/* Sums q over each word of a strip. Padding is so reliable that it adds nothing. */
static void sum_odds(const pc_llr_array *llrs, pc_direction direction, int first, float *sums) {
    const pc_shape padded = llrs->code->padded;
    if (direction == PC_COLUMNS) {
        float lanes[PC_STRIP] = {0};
        for (int row = 0; row < padded.rows; row++)
            add_odds(llrs->message + row * llrs->stride + first, lanes);
        memcpy(sums, lanes, sizeof lanes);
        return;
    }
    for (int row = 0; row < PC_STRIP; row++) {
        float lanes[PC_STRIP] = {0};
        for (int column = 0; column < padded.columns; column += PC_STRIP)
            add_odds(llrs->message + (first + row) * llrs->stride + column, lanes);
#pragma GCC unroll 5
        for (int width = PC_STRIP / 2; width > 0; width /= 2)
            for (int i = 0; i < width; i++)
                lanes[i] += lanes[i + width];
        sums[row] = lanes[0];
    }
}

/* The search covers every pattern with at most t flips outside the test bits. Of the others, a
 * share of 2^-(n-k) are codewords. */
typedef struct missed_mass {
    float total;
    float per_odds; /* of those that flip a given outside bit, over that bit's q */
} missed_mass;

static inline missed_mass estimate_missed(const pc_llr_array *llrs, const pc_bch *bch,
                                          const pc_soft_word *word, int test_bits, float odds_sum) {
    float share = 1.0F / (float)(1LL << (bch->info.n - bch->info.k));
    for (int bit = 0; bit < test_bits; bit++) {
        const float odds = mass_of((int16_t)pc_magnitude_in(llrs, word, word->weakest[bit]));
        share *= 1 + odds;
        odds_sum -= odds;
    }
    /* With many small odds that sum to s, the patterns of j flips have a mass of s^j / j!. */
    const float s = odds_sum > 1e-4F ? (odds_sum < 100 ? odds_sum : 100) : 1e-4F;
    float of_t_flips = share;
    for (int flips = 1; flips <= bch->info.t; flips++)
        of_t_flips *= s / (float)flips;
    float more = 0;
    for (int flips = bch->info.t + 6; flips > bch->info.t; flips--)
        more = (more + 1) * (s / (float)flips);
    return (missed_mass){of_t_flips * more, of_t_flips * (1 + more)};
}

/* ln(mass that keeps the bit / mass that flips it), less the bit's own LLR. */
static inline int extrinsic_of(float kept, float flipped_per_odds, int alpha) {
    return pc_clamp(log_ratio(kept, flipped_per_odds), LARGEST_OUTPUT) * alpha / 256;
}

static inline bool weigh_word(covered_space *state, pc_llr_array *llrs, const pc_bch *bch,
                              const pc_soft_word *word, float odds_sum, int alpha) {
    const pc_chase *chase = &state->chase;
    const missed_mass missed = estimate_missed(llrs, bch, word, chase->test_bits, odds_sum);
    static const int32_t lane_bits[PC_MAX_TEST_BITS] = {1, 2, 4, 8, 16, 32, 64, 128};
    float listed = 0;
    float test_mass[PC_MAX_TEST_BITS] = {0};
    for (int c = 0; c < chase->count; c++) {
        const pc_candidate *candidate = &chase->candidates[c];
        const float mass = mass_of(candidate->cost);
        listed += mass;
#pragma GCC unroll 0
        for (int bit = 0; bit < PC_MAX_TEST_BITS; bit++)
            test_mass[bit] += candidate->pattern & lane_bits[bit] ? mass : 0;
        for (int e = 0; e < bch->info.t; e++)
            state->flipped_mass[candidate->outside.at[e]] += mass;
    }
    llrs->word_weights[word->number] =
        (pc_llr)extrinsic_of(listed + missed.total, missed.per_odds, alpha);

    pc_extrinsic *out = llrs->exceptions + llrs->exception_count;
    for (int bit = 0; bit < chase->test_bits; bit++) {
        const int index = pc_index_in(word, word->weakest[bit]);
        const int input = llrs->message[index];
        const float odds = mass_of((int16_t)abs(input));
        const float either_way = missed.total / (1 + odds);
        const int value = extrinsic_of(listed - test_mass[bit] + either_way,
                                       test_mass[bit] / odds + either_way, alpha);
        *out++ = (pc_extrinsic){index, pc_with_sign_of(input, value)};
    }
    for (int c = 0; c < chase->count; c++)
        for (int e = 0; e < bch->info.t; e++) {
            const int position = chase->candidates[c].outside.at[e];
            const int index = pc_index_in(word, position);
            const int input = llrs->message[index];
            const float flipped = state->flipped_mass[position];
            const float kept = listed - flipped;
            const int value =
                extrinsic_of((kept > 0 ? kept : 0) + missed.total,
                             flipped / mass_of((int16_t)abs(input)) + missed.per_odds, alpha);
            *out = (pc_extrinsic){index, pc_with_sign_of(input, value)};
            out += (pc_float_bits(flipped) != 0) & (position != bch->nowhere);
            state->flipped_mass[position] = 0;
        }
    llrs->exception_count = (int)(out - llrs->exceptions);
    return chase->count && mass_of(chase->candidates[chase->best].cost) > missed.total;
}

static void step_body(pc_decoder *decoder, pc_direction direction, int half) {
    covered_space *state = decoder->state;
    const pc_bch *bch = decoder->code->component[direction];
    pc_llr_array *llrs = decoder->llrs;
    const int alpha = (int)(state->alpha[half + 1] * 256);
    if (half > 0)
        pc_llr_array_decide(llrs, &decoder->array);
    int count = 0;
    for (int first = 0; first < pc_word_count(decoder->code, direction); first += PC_STRIP) {
        pc_soft_word words[PC_STRIP];
        float odds_sums[PC_STRIP];
        const int size = pc_llr_array_strip(llrs, &decoder->array, direction, first,
                                            state->chase.test_bits, words);
        sum_odds(llrs, direction, first, odds_sums);
        for (int i = 0; i < size; i++) {
            pc_chase_search(&state->chase, llrs, bch, &words[i]);
            if (weigh_word(state, llrs, bch, &words[i], odds_sums[i], alpha))
                count += pc_chase_list_flips(&state->chase, bch, &words[i], decoder->flips + count);
        }
    }
    pc_array_flip_all(&decoder->array, direction, decoder->flips, count);
    if (!pc_array_is_codeword(&decoder->array))
        pc_llr_array_update(llrs, direction);
}
PC_VERSIONED(step_body, (pc_decoder * decoder, pc_direction direction, int half),
             (decoder, direction, half));

static void step(pc_decoder *decoder, pc_direction direction, int half) {
    step_body_versions[decoder->code->kernels->version](decoder, direction, half);
}

static void configure(pc_decoder *decoder) {
    covered_space *state = decoder->state;
    pc_chase_configure(&state->chase, decoder, 5);
    const int steps = 2 * pc_max(decoder->own_iterations, 1);
    for (int i = 0; i < steps; i++)
        state->alpha[i] = 0.85;
    pc_schedule_or(&decoder->settings, &alpha_option, state->alpha, steps);
    state->alpha[steps] = state->alpha[steps - 1];
}

static const pc_option_info *const options[] = {
    &pc_iterations_option, &pc_closing_iterations_option, &pc_test_bits_option,
    &alpha_option,         &pc_true_llrs_option,          NULL};

const pc_algorithm pc_socs = {
    .info = {"socs", "SOCS", "Chase decoding with soft output from covered space", PC_INPUT_SOFT,
             options},
    .design_gap_db = 0.85,
    .state_size = sizeof(covered_space),
    .configure = configure,
    .step = step,
};
