/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Iterative bounded distance decoding (iBDD): BDD on all rows, then on all columns, in turn. */
#include "decoders/ibdd.h"

#include "code/bdd.h"
#include "decoders/decoder.h"
#include "support/numbers.h"

PC_SPECIALISED int propose(int most_errors, pc_array *restrict array, pc_direction direction,
                           pc_flip *restrict flips) {
    const pc_bch *bch = array->code->component[direction];
    const int words = pc_word_count(array->code, direction);
    int count = 0;
    for (int first = 0; first < words; first += 64) {
        uint64_t changed = array->changed[direction][first / 64];
        array->changed[direction][first / 64] = 0;
        for (; changed; changed &= changed - 1) {
            const int word = first + __builtin_ctzll(changed);
            pc_fix fix;
            const bool decoded = pc_bdd(bch, array->syndromes[direction][word], &fix);
            for (int e = 0; e < most_errors; e++) {
                flips[count] = (pc_flip){word, fix.at[e]};
                count += decoded & (fix.at[e] != bch->nowhere);
            }
        }
    }
    return count;
}

int pc_ibdd_propose(pc_array *array, pc_direction direction, pc_flip *flips) {
    return array->code->component[direction]->fix_table
               ? propose(2, array, direction, flips)
               : propose(PC_MAX_T, array, direction, flips);
}

int pc_ibdd_pass(pc_array *array, pc_direction direction, pc_flip *flips) {
    const int count = pc_ibdd_propose(array, direction, flips);
    pc_array_flip_all(array, direction, flips, count);
    return count;
}

static void step(pc_decoder *decoder, pc_direction direction, int half) {
    (void)half;
    pc_ibdd_pass(&decoder->array, direction, decoder->flips);
}

static const pc_option_info *const options[] = {&pc_iterations_option, &pc_remove_stalls_option,
                                                NULL};

const pc_algorithm pc_ibdd = {
    .info = {"ibdd", "iBDD", "iterative bounded distance decoding", PC_INPUT_HARD, options},
    .step = step,
};
