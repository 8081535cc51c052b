/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A frame of hard decisions, with every word's syndrome kept up to date flip by flip. */
#ifndef PC_CODE_ARRAY_H
#define PC_CODE_ARRAY_H

#include "code/product.h"

/* Sets of words, one bit each. */
enum { PC_WORD_SET_SIZE = PC_MAX_LENGTH / 64 };
typedef uint64_t pc_word_set[PC_WORD_SET_SIZE];

typedef struct pc_array {
    const pc_code *code;
    pc_octets bits;
    size_t size;         /* of the octets */
    uint8_t *transposed; /* scratch, for the rows' syndromes */
    pc_syndrome syndromes[PC_DIRECTIONS][PC_MAX_LENGTH];
    pc_word_set changed[PC_DIRECTIONS]; /* a crossing word has flipped one of their bits */
} pc_array;

void pc_array_init(pc_array *array, const pc_code *code, pc_arena *arena);

/* After the bits were replaced: computes all syndromes, and marks every word as changed. */
void pc_array_refresh(pc_array *array);

bool pc_array_is_codeword(const pc_array *array);

/* How many bits differ from `octets`, which are laid out like the array's. */
uint32_t pc_array_distance(const pc_array *array, const uint8_t *octets);

void pc_word_set_fill(pc_word_set set, int words);

static inline void pc_word_set_add(pc_word_set set, unsigned word) {
    set[word / 64] |= 1ULL << word % 64;
}

/* A bit of `octets`, which are laid out like the array's. */
static inline bool pc_array_bit_of(const pc_array *array, const uint8_t *octets,
                                   pc_direction direction, unsigned word, unsigned position) {
    const unsigned row = direction == PC_ROWS ? word : position;
    const unsigned column = direction == PC_ROWS ? position : word;
    return octets[row / 8 * array->bits.padded.columns + column] >> row % 8 & 1;
}

static inline bool pc_array_bit(const pc_array *array, pc_direction direction, unsigned word,
                                unsigned position) {
    return pc_array_bit_of(array, array->bits.at, direction, word, position);
}

static inline void pc_array_flip(pc_array *array, pc_direction direction, unsigned word,
                                 unsigned position) {
    const unsigned row = direction == PC_ROWS ? word : position;
    const unsigned column = direction == PC_ROWS ? position : word;
    array->syndromes[PC_ROWS][row] ^= array->code->component[PC_ROWS]->check[column];
    array->syndromes[PC_COLUMNS][column] ^= array->code->component[PC_COLUMNS]->check[row];
    pc_word_set_add(array->changed[pc_crossing(direction)], position);
    array->bits.at[row / 8 * array->bits.padded.columns + column] ^= 1U << row % 8;
}

/* Decoders collect their flips in a list without a branch, and then apply them in one loop. */
typedef struct pc_flip {
    uint16_t word, position;
} pc_flip;

void pc_array_flip_all(pc_array *array, pc_direction direction, const pc_flip *flips, int count);

#endif
