/* SPDX-License-Identifier: GPL-3.0-or-later */
/* iBDD with scaled reliability (iBDD-SR), by Sheikh, Graell i Amat and Liva. Messages stay binary,
 * but a bit that the channel is sure of overrules BDD, which stops most miscorrections. */
#include "decoders/decoder.h"
#include "decoders/ibdd.h"
#include "decoders/schedule.h"
#include "support/numbers.h"

/* Where BDD and the channel agree, so does the message. Only the few other bits are tracked. */
typedef struct disputed_bit {
    uint16_t word[PC_DIRECTIONS]; /* its row and its column */
    float llr;
} disputed_bit;

typedef struct scaled_reliability {
    double weights[PC_MAX_ITERATIONS];
    disputed_bit *disputed;
    int disputed_count;
    pc_flip *overruled;
} scaled_reliability;

/* The paper's psi = B(w mu + L), where mu is BDD's vote: +1 or -1, or 0 if it failed. */
static inline bool message(float weight, int vote, float llr) {
    return weight * (float)vote + llr > 0;
}

static void add_disputes(const pc_decoder *decoder, pc_direction direction, int flip_count) {
    scaled_reliability *state = decoder->state;
    for (int i = 0; i < flip_count; i++) {
        const pc_flip flip = decoder->flips[i];
        const int index =
            pc_bit_index(direction, flip.word, flip.position, decoder->code->frame.columns);
        disputed_bit *bit = &state->disputed[state->disputed_count + i];
        bit->word[direction] = flip.word;
        bit->word[pc_crossing(direction)] = flip.position;
        bit->llr = pc_channel_llr(decoder->soft[index], decoder->llr_gain);
    }
    state->disputed_count += flip_count;
}

/* Turns BDD's decisions into messages. A bit stays disputed while it differs from the channel. */
static void settle_disputes(pc_decoder *decoder, pc_direction direction, float weight) {
    scaled_reliability *state = decoder->state;
    pc_array *array = &decoder->array;
    int kept = 0;
    int overruled = 0;
    for (int i = 0; i < state->disputed_count; i++) {
        const disputed_bit bit = state->disputed[i];
        const pc_flip place = {state->disputed[i].word[direction],
                               state->disputed[i].word[pc_crossing(direction)]};
        const bool decision = pc_array_bit(array, PC_ROWS, bit.word[PC_ROWS], bit.word[PC_COLUMNS]);
        const int vote = (array->syndromes[direction][place.word] == 0) * (2 * decision - 1);
        const bool sent_on = message(weight, vote, bit.llr);
        state->overruled[overruled] = place;
        overruled += sent_on != decision;
        state->disputed[kept] = bit;
        kept += sent_on != (bit.llr > 0);
    }
    state->disputed_count = kept;
    pc_array_flip_all(array, direction, state->overruled, overruled);
    for (int i = 0; i < overruled; i++)
        pc_word_set_add(array->changed[direction], state->overruled[i].word);
}

static void step(pc_decoder *decoder, pc_direction direction, int half) {
    const scaled_reliability *state = decoder->state;
    const int flip_count = pc_ibdd_pass(&decoder->array, direction, decoder->flips);
    if (pc_array_is_codeword(&decoder->array))
        return;
    add_disputes(decoder, direction, flip_count);
    settle_disputes(decoder, direction, (float)state->weights[half / 2]);
}

static void start(pc_decoder *decoder) {
    scaled_reliability *state = decoder->state;
    state->disputed_count = 0;
}

static void configure(pc_decoder *decoder) {
    scaled_reliability *state = decoder->state;
    const int steps = pc_max(decoder->own_iterations, 1);
    for (int i = 0; i < steps; i++)
        state->weights[i] =
            pc_vote_reliability(decoder->code) * (1.15 + 0.55 * pc_progress(i, steps));
    pc_schedule_or(&decoder->settings, &pc_weights_option, state->weights, steps);

    /* Every flip of every half iteration could stand, but no more than all bits and one pass. */
    const pc_shape frame = decoder->code->frame;
    const int per_iteration = PC_MAX_T * (frame.rows + frame.columns);
    const int most = pc_min(steps * per_iteration, frame.rows * frame.columns + per_iteration);
    state->disputed = pc_arena_allocate(&decoder->arena, most, sizeof(disputed_bit));
    state->overruled = pc_arena_allocate(&decoder->arena, most, sizeof(pc_flip));
}

static const pc_option_info *const options[] = {
    &pc_iterations_option, &pc_closing_iterations_option, &pc_weights_option,
    &pc_true_llrs_option,  &pc_remove_stalls_option,      NULL};

const pc_algorithm pc_ibdd_sr = {
    .info = {"ibdd-sr", "iBDD-SR", "iBDD with scaled reliability", PC_INPUT_SOFT, options},
    .design_gap_db = 2.0,
    .closing_share = 0.2,
    .state_size = sizeof(scaled_reliability),
    .configure = configure,
    .start = start,
    .step = step,
};
