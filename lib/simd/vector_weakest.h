/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The search for the weakest bits, with one word in each lane, for every instruction set. */
#ifndef PC_SIMD_VECTOR_WEAKEST_H
#define PC_SIMD_VECTOR_WEAKEST_H

#include "simd/vector.h"

/* Keys come in pairs. The larger of a pair is among the weakest only if the smaller is too, so at
 * most half of the weakest are larger ones, and those need only half as long a list. */
typedef struct ranking {
    ushorts smaller[PC_MAX_WEAKEST], larger[PC_MAX_WEAKEST / 2];
} ranking;

/* Insertion sort without a branch: each rank keeps the smaller key and passes the larger on. */
PC_SPECIALISED void insert(ushorts key, int count, ushorts *sorted) {
#pragma GCC unroll 9
    for (int rank = 0; rank < count; rank++) {
        const ushorts larger = maximum(sorted[rank], key);
        sorted[rank] = minimum(sorted[rank], key);
        key = larger;
    }
}

/* The magnitudes are in the high bytes, and `position` is that of the first. */
PC_SPECIALISED void insert_pair(ushorts first, ushorts second, ushorts position, int count,
                                ranking *weakest) {
    first |= position;
    second |= position + 1;
    insert(minimum(first, second), count, weakest->smaller);
    insert(maximum(first, second), count / 2, weakest->larger);
}

/* Sixteen columns of SHORTS rows, as bytes: each vector holds two columns, with a row in each
 * lane. Three perfect shuffles transpose. */
PC_SPECIALISED void load_column_pairs(const pc_llr *llrs, int stride, shorts pairs[8]) {
    const int second_half = SHORTS == 16 ? 8 * stride : 8;
#pragma GCC unroll 8
    for (int row = 0; row < 8; row++, llrs += stride)
        pairs[row] = (shorts)narrow_shorts((shorts)magnitudes((shorts)load(llrs)),
                                           (shorts)magnitudes((shorts)load(llrs + second_half)));
#pragma GCC unroll 3
    for (int round = 0; round < 3; round++) {
        shorts shuffled[8];
        for (int i = 0; i < 4; i++) {
            shuffled[2 * i] = interleave_low(pairs[i], pairs[i + 4]);
            shuffled[2 * i + 1] = interleave_high(pairs[i], pairs[i + 4]);
        }
        for (int i = 0; i < 8; i++)
            pairs[i] = shuffled[i];
    }
}

PC_SPECIALISED void rank_rows(const pc_llr *llrs, int stride, int length, int count,
                              ranking *weakest) {
    ushorts position = {0};
    for (int first = 0; first < length; first += 16) {
        shorts pairs[8];
        load_column_pairs(llrs + first, stride, pairs);
#pragma GCC unroll 8
        for (int i = 0; i < 8; i++, position += 2)
            insert_pair((ushorts)pairs[i] << 8, (ushorts)pairs[i] & 0xFF00, position, count,
                        weakest);
    }
}

static inline ushorts high_bytes(const pc_llr *llrs) {
    return minimum(magnitudes((shorts)load(llrs)), (ushorts){0} + PC_KEY_MAGNITUDE_LIMIT) << 8;
}

PC_SPECIALISED void rank_columns(const pc_llr *llrs, int stride, int length, int count,
                                 ranking *weakest) {
    ushorts position = {0};
#pragma GCC unroll 2
    for (int row = 0; row < length; row += 2, position += 2, llrs += 2 * stride)
        insert_pair(high_bytes(llrs), high_bytes(llrs + stride), position, count, weakest);
}

PC_SPECIALISED void find_weakest(bool in_rows, const pc_llr *llrs, int stride, int length,
                                 int count, pc_keys keys) {
    for (int word = 0; word < PC_STRIP; word += SHORTS) {
        ranking weakest;
        for (int rank = 0; rank < count; rank++)
            weakest.smaller[rank] = ~(ushorts){0};
        for (int rank = 0; rank < count / 2; rank++)
            weakest.larger[rank] = ~(ushorts){0};
        if (in_rows)
            rank_rows(llrs + word * stride, stride, length, count, &weakest);
        else
            rank_columns(llrs + word, stride, length, count, &weakest);
        for (int rank = 0; rank < count / 2; rank++)
            insert(weakest.larger[rank], count, weakest.smaller);
        for (int rank = 0; rank < count; rank++)
            store(&keys[rank][word], (bytes)weakest.smaller[rank]);
    }
}

/* The loop unrolls into one copy of the search for each count, with its ranks in registers. */
PC_SPECIALISED void weakest_for_count(bool in_rows, const pc_llr *llrs, int stride, int length,
                                      int count, pc_keys keys) {
#pragma GCC unroll 9
    for (int constant = 1; constant <= PC_MAX_WEAKEST; constant++)
        if (constant == count)
            find_weakest(in_rows, llrs, stride, length, constant, keys);
}

static void weakest_in_rows(const pc_llr *llrs, int stride, int length, int count, pc_keys keys) {
    weakest_for_count(true, llrs, stride, length, count, keys);
}

static void weakest_in_columns(const pc_llr *llrs, int stride, int length, int count,
                               pc_keys keys) {
    weakest_for_count(false, llrs, stride, length, count, keys);
}

#endif
