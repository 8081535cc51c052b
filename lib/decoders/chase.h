/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Chase's list search: BDD on a word with every pattern of flips in its weakest bits. */
#ifndef PC_DECODERS_CHASE_H
#define PC_DECODERS_CHASE_H

#include "code/bdd.h"
#include "decoders/decoder.h"
#include "support/numbers.h"

enum { PC_MAX_TEST_BITS = 8, PC_MAX_PATTERNS = 1 << PC_MAX_TEST_BITS };

/* A codeword, as the bits in which it differs from the word's hard decisions. */
typedef struct pc_candidate {
    pc_fix outside;   /* flips that are no test bits */
    uint16_t pattern; /* bit i: the i-th test bit */
    int16_t cost;     /* the sum of the flipped bits' magnitudes */
} pc_candidate;

typedef struct pc_chase {
    int test_bits;
    int count, best;
    pc_candidate candidates[PC_MAX_PATTERNS + 1];
    bool is_test_bit[PC_MAX_LENGTH + 1];
} pc_chase;

/* Reads the option, and gives the decoder its LLR array. */
void pc_chase_configure(pc_chase *chase, pc_decoder *decoder, int default_test_bits);

extern const pc_option_info pc_test_bits_option;

/* Lists each codeword found once, and picks the cheapest. */
void pc_chase_search(pc_chase *chase, const pc_llr_array *llrs, const pc_bch *bch,
                     const pc_soft_word *word);

/* Lists the flips of the best candidate, which must exist, and returns their number. */
int pc_chase_list_flips(const pc_chase *chase, const pc_bch *bch, const pc_soft_word *word,
                        pc_flip *flips);

#endif
