/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turbo product decoding (TPD) by the Chase-Pyndiah algorithm. A bit is as reliable as the best
 * codeword of the Chase list is better than its rival: the best one that differs in that bit. */
#include <math.h>

#include "decoders/chase.h"
#include "decoders/schedule.h"

enum { NO_RIVAL = INT16_MAX, UNRIVALLED = 1 << 20, OWN_BITS = 16 };

typedef struct turbo {
    double alpha[PC_MAX_SCHEDULE + 1], beta[PC_MAX_SCHEDULE];
    pc_chase chase;
    uint16_t own_bit[PC_MAX_LENGTH + 1];
    int16_t rival[PC_MAX_LENGTH + 1];
} turbo;

static const pc_option_info alpha_option = {
    "alpha", PC_OPTION_PER_HALF_ITERATION, 0, 10,
    "The weight of the extrinsic values in a half iteration's input. The first has none to weigh."};
static const pc_option_info beta_option = {
    "beta", PC_OPTION_PER_HALF_ITERATION, 0, 10,
    "The extrinsic value of a bit with no rival codeword, where the others have a mean of 1."};

static void find_extrinsics(turbo *state, pc_llr_array *llrs, const pc_bch *bch,
                            const pc_soft_word *word) {
    const pc_chase *chase = &state->chase;
    const pc_candidate *best = &chase->candidates[chase->best];
    const int t = bch->info.t;
    for (int e = 0; e < t; e++)
        state->own_bit[best->outside.at[e]] = 1 << (PC_MAX_TEST_BITS + e);
    state->own_bit[bch->nowhere] = 1 << 15;
    unsigned best_mask = best->pattern;
    for (int e = 0; e < t; e++)
        best_mask |= state->own_bit[best->outside.at[e]];

    int16_t rivals[OWN_BITS];
    for (int i = 0; i < OWN_BITS; i++)
        rivals[i] = NO_RIVAL;
    static const uint16_t lane_bits[OWN_BITS] = {1,   2,   4,    8,    16,   32,   64,    128,
                                                 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    for (int c = 0; c < chase->count; c++) {
        const pc_candidate *candidate = &chase->candidates[c];
        uint16_t mask = candidate->pattern;
        for (int e = 0; e < t; e++) {
            const int position = candidate->outside.at[e];
            mask |= state->own_bit[position];
            state->rival[position] = (int16_t)pc_min(state->rival[position], candidate->cost);
        }
        mask ^= best_mask;
#pragma GCC unroll 0
        for (int i = 0; i < OWN_BITS; i++) {
            const int16_t cost = (int16_t)(candidate->cost | (mask & lane_bits[i] ? 0 : NO_RIVAL));
            rivals[i] = (int16_t)(cost < rivals[i] ? cost : rivals[i]);
        }
    }

    pc_extrinsic *out = llrs->exceptions + llrs->exception_count;
    for (int c = 0; c < chase->count; c++)
        for (int e = 0; e < t; e++) {
            const int position = chase->candidates[c].outside.at[e];
            const int index = pc_index_in(word, position);
            const int input = llrs->message[index];
            *out = (pc_extrinsic){
                index, pc_with_sign_of(input, state->rival[position] - best->cost) - input};
            out += (state->own_bit[position] == 0) & (state->rival[position] != NO_RIVAL);
            state->rival[position] = NO_RIVAL;
        }
    for (int i = 0; i < chase->test_bits + t; i++) {
        const bool test = i < chase->test_bits;
        const int lane = test ? i : PC_MAX_TEST_BITS + i - chase->test_bits;
        const int position = test ? word->weakest[i] : best->outside.at[i - chase->test_bits];
        const int index = pc_index_in(word, position);
        const int input = llrs->message[index];
        const int flipped = -(best_mask >> lane & 1);
        const bool rivalled = rivals[lane] != NO_RIVAL;
        const int margin = rivalled ? rivals[lane] - best->cost : UNRIVALLED;
        *out = (pc_extrinsic){index, pc_with_sign_of(input, (margin ^ flipped) - flipped) - input};
        out += position != bch->nowhere;
        state->own_bit[position] = 0;
    }
    llrs->exception_count = (int)(out - llrs->exceptions);
}

static void scale_extrinsics(pc_llr_array *llrs, double unit, int unrivalled) {
    int64_t sum = 0;
    int count = 0;
    for (int i = 0; i < llrs->exception_count; i++) {
        const int magnitude = abs(llrs->exceptions[i].value);
        sum += magnitude < UNRIVALLED / 2 ? magnitude : 0;
        count += magnitude < UNRIVALLED / 2;
    }
    const float scale = sum ? (float)(unit * count / (double)sum) : 0;
    for (int i = 0; i < llrs->exception_count; i++) {
        const int value = llrs->exceptions[i].value;
        const float scaled = (float)abs(value) * scale + 0.5F;
        const int magnitude = abs(value) < UNRIVALLED / 2
                                  ? (int)(scaled < PC_EXTRINSIC_LIMIT ? scaled : PC_EXTRINSIC_LIMIT)
                                  : unrivalled;
        llrs->exceptions[i].value = pc_with_sign_of(value, magnitude);
    }
}

static void step(pc_decoder *decoder, pc_direction direction, int half) {
    turbo *state = decoder->state;
    const pc_bch *bch = decoder->code->component[direction];
    pc_llr_array *llrs = decoder->llrs;
    const double unit = state->alpha[half + 1] * decoder->design.mean_llr;
    const pc_llr unrivalled = pc_fixed_weight(unit * state->beta[half]);
    if (half > 0)
        pc_llr_array_decide(llrs, &decoder->array);
    int count = 0;
    for (int first = 0; first < pc_word_count(decoder->code, direction); first += PC_STRIP) {
        pc_soft_word words[PC_STRIP];
        const int size = pc_llr_array_strip(llrs, &decoder->array, direction, first,
                                            state->chase.test_bits, words);
        for (const pc_soft_word *word = words; word < words + size; word++) {
            pc_chase_search(&state->chase, llrs, bch, word);
            llrs->word_weights[word->number] = (pc_llr)(state->chase.count ? unrivalled : 0);
            if (state->chase.count == 0)
                continue;
            count += pc_chase_list_flips(&state->chase, bch, word, decoder->flips + count);
            find_extrinsics(state, llrs, bch, word);
        }
    }
    pc_array_flip_all(&decoder->array, direction, decoder->flips, count);
    if (pc_array_is_codeword(&decoder->array))
        return;
    scale_extrinsics(llrs, unit * PC_LLR_ONE, unrivalled);
    pc_llr_array_update(llrs, direction);
}

static void configure(pc_decoder *decoder) {
    turbo *state = decoder->state;
    pc_chase_configure(&state->chase, decoder, 4);
    const int steps = 2 * pc_max(decoder->own_iterations, 1);
    for (int i = 0; i < steps; i++) {
        const double x = pc_progress(i, steps);
        state->alpha[i] = 0.13 + 0.35 * x + 0.5 * x * x * x;
        state->beta[i] = fmin(0.6 + x, 1);
    }
    pc_schedule_or(&decoder->settings, &alpha_option, state->alpha, steps);
    pc_schedule_or(&decoder->settings, &beta_option, state->beta, steps);
    state->alpha[steps] = state->alpha[steps - 1];
    for (int position = 0; position <= PC_MAX_LENGTH; position++)
        state->rival[position] = NO_RIVAL;
}

static const pc_option_info *const options[] = {&pc_iterations_option,
                                                &pc_closing_iterations_option,
                                                &pc_test_bits_option,
                                                &alpha_option,
                                                &beta_option,
                                                &pc_true_llrs_option,
                                                NULL};

const pc_algorithm pc_tpd = {
    .info = {"tpd", "TPD", "turbo product decoding (Chase-Pyndiah)", PC_INPUT_SOFT, options},
    .design_gap_db = 1.15,
    .state_size = sizeof(turbo),
    .configure = configure,
    .step = step,
};
