/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Iterative generalized minimum distance decoding with scaled reliability (iGMDD-SR), by Sheikh,
 * Graell i Amat, Liva, Häger and Pfister. Each word is tried with its weakest bits erased. */
#include <limits.h>

#include "code/bdd.h"
#include "decoders/decoder.h"
#include "decoders/schedule.h"
#include "support/numbers.h"

typedef struct gmd {
    double weights[PC_MAX_ITERATIONS];
} gmd;

/* Minimising the generalized distance is minimising the sum of |L| over the flipped bits. */
static int cost_of(const pc_llr_array *llrs, const pc_bch *bch, const pc_soft_word *word,
                   const pc_erasure_fix *fix) {
    int cost = 0;
    for (unsigned left = fix->erasures; left; left &= left - 1)
        cost += pc_magnitude_in(llrs, word, word->weakest[__builtin_ctz(left)]);
    for (int e = 0; e < bch->info.t; e++)
        cost += pc_magnitude_in(llrs, word, fix->errors.at[e]);
    return cost;
}

/* Forney's GMD decoding: the best result with d - 1, d - 3, ... erasures, and with none. */
static bool decode_word(const pc_llr_array *llrs, const pc_bch *bch, const pc_soft_word *word,
                        pc_erasure_fix *best) {
    int lowest = INT_MAX;
    for (int erasures = bch->info.distance - 1; erasures >= 0; erasures -= 2) {
        pc_erasure_fix fix;
        if (!pc_bdd_with_erasures(bch, word->syndrome, word->weakest, erasures > 1 ? erasures : 0,
                                  &fix))
            continue;
        const int cost = cost_of(llrs, bch, word, &fix);
        if (cost <= lowest) {
            lowest = cost;
            *best = fix;
        }
    }
    return lowest < INT_MAX;
}

static int list_flips(const pc_bch *bch, const pc_soft_word *word, const pc_erasure_fix *fix,
                      pc_flip *flips) {
    int count = 0;
    for (unsigned left = fix->erasures; left; left &= left - 1)
        flips[count++] = (pc_flip){word->number, word->weakest[__builtin_ctz(left)]};
    for (int e = 0; e < bch->info.t; e++) {
        flips[count] = (pc_flip){word->number, fix->errors.at[e]};
        count += fix->errors.at[e] != bch->nowhere;
    }
    return count;
}

static void step(pc_decoder *decoder, pc_direction direction, int half) {
    const gmd *state = decoder->state;
    const pc_bch *bch = decoder->code->component[direction];
    pc_llr_array *llrs = decoder->llrs;
    const pc_llr weight = pc_fixed_weight(state->weights[half / 2]);
    if (half > 0)
        pc_llr_array_decide(llrs, &decoder->array);

    int count = 0;
    for (int first = 0; first < pc_word_count(decoder->code, direction); first += PC_STRIP) {
        pc_soft_word words[PC_STRIP];
        const int size = pc_llr_array_strip(llrs, &decoder->array, direction, first,
                                            bch->info.distance - 1, words);
        for (const pc_soft_word *word = words; word < words + size; word++) {
            pc_erasure_fix fix = {0};
            const bool decoded = word->syndrome == 0 || decode_word(llrs, bch, word, &fix);
            llrs->word_weights[word->number] = (pc_llr)(decoded ? weight : 0);
            if (decoded && word->syndrome)
                count += list_flips(bch, word, &fix, decoder->flips + count);
        }
    }
    pc_array_flip_all(&decoder->array, direction, decoder->flips, count);
    if (pc_array_is_codeword(&decoder->array))
        return;

    /* The paper's message, w mu + L. The vote mu has the input's sign, except at the flips. */
    for (int i = 0; i < count; i++) {
        const int index = pc_bit_index(direction, decoder->flips[i].word,
                                       decoder->flips[i].position, llrs->stride);
        llrs->exceptions[i] = (pc_extrinsic){index, pc_with_sign_of(llrs->message[index], -weight)};
    }
    llrs->exception_count = count;
    pc_llr_array_update(llrs, direction);
}

static void configure(pc_decoder *decoder) {
    gmd *state = decoder->state;
    const int steps = pc_max(decoder->own_iterations, 1);
    for (int i = 0; i < steps; i++)
        state->weights[i] =
            pc_vote_reliability(decoder->code) * (0.8 + 0.9 * pc_progress(i, steps));
    pc_schedule_or(&decoder->settings, &pc_weights_option, state->weights, steps);
    decoder->llrs = pc_llr_array_create(decoder->code, PC_MAX_FLIPS, &decoder->arena);
}

static const pc_option_info *const options[] = {
    &pc_iterations_option, &pc_closing_iterations_option, &pc_weights_option,
    &pc_true_llrs_option,  &pc_remove_stalls_option,      NULL};

const pc_algorithm pc_igmdd_sr = {
    .info = {"igmdd-sr", "iGMDD-SR",
             "iterative generalized minimum distance decoding with scaled reliability",
             PC_INPUT_SOFT, options},
    .design_gap_db = 1.5,
    .closing_share = 0.1,
    .state_size = sizeof(gmd),
    .configure = configure,
    .step = step,
};
