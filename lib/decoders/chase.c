/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/chase.h"

#include <limits.h>

const pc_option_info pc_test_bits_option = {
    "test_bits", PC_OPTION_INTEGER, 1, PC_MAX_TEST_BITS,
    "How many of a word's weakest bits are tried both ways. Each one more doubles the list."};

void pc_chase_configure(pc_chase *chase, pc_decoder *decoder, int default_test_bits) {
    const pc_code_info *code = &decoder->code->info;
    const int wanted =
        (int)pc_setting_or(&decoder->settings, &pc_test_bits_option, default_test_bits);
    chase->test_bits = pc_min(wanted, pc_min(code->row.n, code->column.n));
    const int t = pc_max(code->row.t, code->column.t);
    const int most_positions =
        pc_min(chase->test_bits + (t << chase->test_bits), pc_max(code->row.n, code->column.n));
    decoder->llrs = pc_llr_array_create(decoder->code, most_positions, &decoder->arena);
}

PC_SPECIALISED void search(int most_errors, pc_chase *restrict chase, const pc_llr_array *llrs,
                           const pc_bch *bch, const pc_soft_word *word) {
    pc_syndrome syndromes[PC_MAX_PATTERNS];
    int16_t costs[PC_MAX_PATTERNS];
    syndromes[0] = word->syndrome;
    costs[0] = 0;
#pragma GCC unroll 8
    for (int bit = 0; bit < PC_MAX_TEST_BITS; bit++) {
        if (bit == chase->test_bits)
            break;
        const pc_syndrome check = bch->check[word->weakest[bit]];
        const int magnitude = pc_magnitude_in(llrs, word, word->weakest[bit]);
        chase->is_test_bit[word->weakest[bit]] = true;
        for (int pattern = 0; pattern < 1 << bit; pattern++) {
            syndromes[pattern + (1 << bit)] = syndromes[pattern] ^ check;
            costs[pattern + (1 << bit)] = (int16_t)(costs[pattern] + magnitude);
        }
    }

    int decoded = 0;
    for (int pattern = 0; pattern < 1 << chase->test_bits; pattern++) {
        chase->candidates[decoded].pattern = pattern;
        decoded += pc_bdd(bch, syndromes[pattern], &chase->candidates[decoded].outside);
    }

    /* Where BDD flips a test bit, another pattern gives the same codeword without doing so. */
    int count = 0;
    int cheapest = INT_MAX;
    for (int i = 0; i < decoded; i++) {
        pc_candidate candidate = chase->candidates[i];
        int cost = costs[candidate.pattern];
        bool repeated = false;
        for (int e = 0; e < most_errors; e++) {
            cost += pc_magnitude_in(llrs, word, candidate.outside.at[e]);
            repeated |= chase->is_test_bit[candidate.outside.at[e]];
        }
        candidate.cost = (int16_t)cost;
        chase->candidates[count] = candidate;
        cheapest = pc_min(cheapest, (cost | repeated << 16) * PC_MAX_PATTERNS + count);
        count += !repeated;
    }
    chase->count = count;
    chase->best = cheapest % PC_MAX_PATTERNS;
    for (int bit = 0; bit < chase->test_bits; bit++)
        chase->is_test_bit[word->weakest[bit]] = false;
}

void pc_chase_search(pc_chase *chase, const pc_llr_array *llrs, const pc_bch *bch,
                     const pc_soft_word *word) {
    if (bch->fix_table)
        search(2, chase, llrs, bch, word);
    else
        search(PC_MAX_T, chase, llrs, bch, word);
}

int pc_chase_list_flips(const pc_chase *chase, const pc_bch *bch, const pc_soft_word *word,
                        pc_flip *flips) {
    const pc_candidate *best = &chase->candidates[chase->best];
    int count = 0;
    for (int bit = 0; bit < chase->test_bits; bit++) {
        flips[count] = (pc_flip){word->number, word->weakest[bit]};
        count += best->pattern >> bit & 1;
    }
    for (int e = 0; e < bch->info.t; e++) {
        flips[count] = (pc_flip){word->number, best->outside.at[e]};
        count += best->outside.at[e] != bch->nowhere;
    }
    return count;
}
