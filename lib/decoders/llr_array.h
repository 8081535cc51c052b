/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A frame of fixed-point LLRs, for the algorithms that exchange soft messages.
 *
 * All of them send the channel's LLR plus an extrinsic value. In each word that value has one
 * magnitude and the sign of the word's input, except at the few bits that the decoder looked at. */
#ifndef PC_DECODERS_LLR_ARRAY_H
#define PC_DECODERS_LLR_ARRAY_H

#include <stdlib.h>

#include "code/array.h"

/* Keeps the sum of a candidate's flips within 16 bits. */
enum { PC_EXTRINSIC_LIMIT = 100 * PC_LLR_ONE };

/* An exception to its word's rule. */
typedef struct pc_extrinsic {
    int32_t index; /* in the LLR array */
    int32_t value;
} pc_extrinsic;

/* Position `nowhere` of every word exists, and its message is 0 between updates. */
typedef struct pc_llr_array {
    const pc_code *code;
    int stride;
    pc_llr *channel;
    const pc_llr *message; /* the channel at first, and then `updated` */
    pc_llr *updated;

    /* What a half iteration found, for pc_llr_array_update. */
    _Alignas(64) pc_llr word_weights[PC_MAX_LENGTH];
    pc_extrinsic *exceptions;
    int exception_count;
} pc_llr_array;

typedef struct pc_soft_word {
    int number;
    int origin, step; /* position i has index origin + i * step */
    pc_syndrome syndrome;
    uint16_t weakest[PC_MAX_WEAKEST]; /* positions, least reliable first */
} pc_soft_word;

/* NULL if the arena fails. A word can have at most `most_exceptions`. */
pc_llr_array *pc_llr_array_create(const pc_code *code, int most_exceptions, pc_arena *arena);

/* Returns whether there was an erasure. */
bool pc_llr_array_load(pc_llr_array *llrs, const float *soft, float gain);

/* Sets the array to the signs of the messages. */
void pc_llr_array_decide(const pc_llr_array *llrs, pc_array *array);

/* Describes up to PC_STRIP words from `first` on, with their `count` weakest bits, and returns how
 * many there are. The array must hold the signs of the messages. */
int pc_llr_array_strip(const pc_llr_array *llrs, const pc_array *array, pc_direction direction,
                       int first, int count, pc_soft_word *words);

/* Forms the new messages from the word weights and the exceptions, and drops the exceptions. */
void pc_llr_array_update(pc_llr_array *llrs, pc_direction direction);

static inline int pc_index_in(const pc_soft_word *word, int position) {
    return word->origin + position * word->step;
}

static inline int pc_magnitude_in(const pc_llr_array *llrs, const pc_soft_word *word,
                                  int position) {
    return abs(llrs->message[pc_index_in(word, position)]);
}

/* `value` with the sign of the hard decision on `llr`. */
static inline int pc_with_sign_of(int llr, int value) {
    const int negative = -(llr <= 0);
    return (value ^ negative) - negative;
}

#endif
