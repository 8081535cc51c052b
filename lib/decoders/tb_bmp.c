/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Threshold-based binary message passing (TB-BMP), by Zhao and others: iBDD-SR with a memory cell
 * for each bit, which recalls how sure the last half iteration was of it. */
#include <math.h>

#include "decoders/decoder.h"
#include "decoders/ibdd.h"
#include "decoders/schedule.h"
#include "simd/versioned.h"
#include "support/numbers.h"

typedef struct memory_aided {
    double weights[PC_MAX_SCHEDULE], beta[PC_MAX_SCHEDULE];
    pc_llr threshold;
    uint8_t *cells; /* as octets: 1 stands for +1, and 0 for -1 */
    /* A bit's vote weighs the sum of its row's and its column's: one direction is all zero. */
    _Alignas(64) pc_llr votes[PC_DIRECTIONS][PC_MAX_LENGTH];
} memory_aided;

static const pc_option_info weights_option = {
    "weights", PC_OPTION_PER_HALF_ITERATION, 0, 1e9,
    "What a decoded word's vote on a bit weighs against the channel's LLR."};
static const pc_option_info beta_option = {
    "beta", PC_OPTION_PER_HALF_ITERATION, 0, 1,
    "What a memory cell weighs against a vote. In the first half iteration the cells are empty."};
static const pc_option_info threshold_option = {"threshold", PC_OPTION_REAL, 0, 100,
                                                "The LLR below which a message counts as unsure."};

/* Conditions are masks of all ones or zeros, so that the loop over the columns vectorises. */
static inline int16_t mask_of(bool condition) {
    return (int16_t)-condition;
}
static inline pc_llr signed_by(int16_t one, pc_llr value) {
    return (pc_llr)(one - (value ^ one));
}

static void form_messages(const pc_decoder *decoder, pc_llr memory_weight) {
    const memory_aided *state = decoder->state;
    const pc_shape padded = decoder->code->padded;
    const int stride = decoder->llrs->stride;
    const pc_llr threshold = state->threshold;
    for (int first = 0; first < padded.rows; first += 8) {
        const pc_llr *channel = decoder->llrs->channel + first * stride;
        uint8_t *bits = decoder->array.bits.at + first / 8 * padded.columns;
        uint8_t *cells = state->cells + first / 8 * padded.columns;
#pragma GCC ivdep
        for (int column = 0; column < padded.columns; column++) {
            uint16_t new_bits = 0;
            uint16_t new_cells = 0;
#pragma GCC unroll 8
            for (int row = 7; row >= 0; row--) {
                const pc_llr weight =
                    (pc_llr)(state->votes[PC_ROWS][first + row] + state->votes[PC_COLUMNS][column]);
                const int16_t vote = (int16_t)((int16_t)(bits[column] << (15 - row)) >> 15);
                const int16_t cell = (int16_t)((int16_t)(cells[column] << (15 - row)) >> 15);
                /* u = w (vote + beta cell) + L */
                const pc_llr u = (pc_llr)(signed_by(vote, weight) + signed_by(cell, memory_weight) +
                                          channel[row * stride + column]);
                const int16_t message = mask_of(u > 0);
                const int16_t unsure =
                    (int16_t)(mask_of(weight == 0) | mask_of((pc_llr)abs(u) < threshold));
                new_bits = 2 * new_bits - message;
                new_cells = 2 * new_cells - (int16_t)((unsure & ~message) | (~unsure & vote));
            }
            bits[column] = new_bits;
            cells[column] = new_cells;
        }
    }
}
PC_VERSIONED(form_messages, (const pc_decoder *decoder, pc_llr memory_weight),
             (decoder, memory_weight));

static void step(pc_decoder *decoder, pc_direction direction, int half) {
    memory_aided *state = decoder->state;
    pc_array *array = &decoder->array;
    pc_ibdd_pass(array, direction, decoder->flips);
    if (pc_array_is_codeword(array))
        return;

    const pc_llr weight = pc_fixed_weight(state->weights[half]);
    for (int word = 0; word < pc_word_count(decoder->code, direction); word++)
        state->votes[direction][word] = (pc_llr)(array->syndromes[direction][word] ? 0 : weight);
    memset(state->votes[pc_crossing(direction)], 0, sizeof state->votes[0]);
    form_messages_versions[decoder->code->kernels->version](
        decoder, (pc_llr)(half ? weight * state->beta[half] + 0.5 : 0));
    pc_array_refresh(array);
}

static void configure(pc_decoder *decoder) {
    memory_aided *state = decoder->state;
    const int steps = 2 * pc_max(decoder->own_iterations, 1);
    for (int i = 0; i < steps; i++) {
        const double x = pc_progress(i, steps);
        state->weights[i] = pc_vote_reliability(decoder->code) * (0.72 + 1.8 * x * x);
        state->beta[i] = 1.2 / state->weights[i] * (1 - 0.7 * x);
    }
    pc_schedule_or(&decoder->settings, &weights_option, state->weights, steps);
    pc_schedule_or(&decoder->settings, &beta_option, state->beta, steps);
    state->threshold = pc_fixed_weight(pc_setting_or(&decoder->settings, &threshold_option, 3));
    state->cells = pc_arena_allocate(&decoder->arena, decoder->array.size, 1);
    decoder->llrs = pc_llr_array_create(decoder->code, 0, &decoder->arena);
}

static const pc_option_info *const options[] = {
    &pc_iterations_option, &pc_closing_iterations_option, &weights_option,          &beta_option,
    &threshold_option,     &pc_true_llrs_option,          &pc_remove_stalls_option, NULL};

const pc_algorithm pc_tb_bmp = {
    .info = {"tb-bmp", "TB-BMP", "threshold-based binary message passing", PC_INPUT_SOFT, options},
    .design_gap_db = 1.7,
    .closing_share = 1.0 / 6,
    .default_iterations = 12,
    .state_size = sizeof(memory_aided),
    .configure = configure,
    .step = step,
};
