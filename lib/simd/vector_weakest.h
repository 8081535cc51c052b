/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The search for the weakest bits, with one word in each lane, for every instruction set. */
#ifndef PC_SIMD_VECTOR_WEAKEST_H
#define PC_SIMD_VECTOR_WEAKEST_H

#include "simd/vector.h"

/* Eight columns of SHORTS rows, each column as one vector. Three perfect shuffles transpose. */
PC_SPECIALISED void load_columns(const pc_llr *llrs, int stride, shorts columns[8]) {
    for (int row = 0; row < 8; row++)
        columns[row] = load_eights(llrs + row * stride, stride);
#pragma GCC unroll 3
    for (int round = 0; round < 3; round++) {
        shorts shuffled[8];
        for (int i = 0; i < 4; i++) {
            shuffled[2 * i] = interleave_low(columns[i], columns[i + 4]);
            shuffled[2 * i + 1] = interleave_high(columns[i], columns[i + 4]);
        }
        for (int i = 0; i < 8; i++)
            columns[i] = shuffled[i];
    }
}

static inline ushorts keys_of(shorts llrs, ushorts position) {
    return minimum(magnitudes(llrs), (ushorts){0} + PC_KEY_MAGNITUDE_LIMIT) << 8 | position;
}

/* Insertion sort without a branch: each rank keeps the smaller key and passes the larger on. */
PC_SPECIALISED void insert(ushorts key, int count, ushorts *sorted) {
#pragma GCC unroll 9
    for (int rank = 0; rank < count; rank++) {
        const ushorts larger = maximum(sorted[rank], key);
        sorted[rank] = minimum(sorted[rank], key);
        key = larger;
    }
}

PC_SPECIALISED void weakest(bool in_rows, const pc_llr *llrs, int stride, int length, int count,
                            pc_keys keys) {
    for (int word = 0; word < PC_STRIP; word += SHORTS) {
        ushorts sorted[PC_MAX_WEAKEST];
        for (int rank = 0; rank < count; rank++)
            sorted[rank] = ~(ushorts){0};
        ushorts position = {0};
        for (int first = 0; first < length; first += 8) {
            shorts bits[8];
            if (in_rows)
                load_columns(llrs + word * stride + first, stride, bits);
            else
                for (int i = 0; i < 8; i++)
                    bits[i] = (shorts)load(llrs + (first + i) * stride + word);
#pragma GCC unroll 8
            for (int i = 0; i < 8; i++, position += 1)
                if (first + i < length)
                    insert(keys_of(bits[i], position), count, sorted);
        }
        for (int rank = 0; rank < count; rank++)
            store(&keys[rank][word], (bytes)sorted[rank]);
    }
}

/* The loop unrolls into one copy of the search for each count, with its ranks in registers. */
PC_SPECIALISED void weakest_for_count(bool in_rows, const pc_llr *llrs, int stride, int length,
                                      int count, pc_keys keys) {
#pragma GCC unroll 9
    for (int constant = 1; constant <= PC_MAX_WEAKEST; constant++)
        if (constant == count)
            weakest(in_rows, llrs, stride, length, constant, keys);
}

static void weakest_in_rows(const pc_llr *llrs, int stride, int length, int count, pc_keys keys) {
    weakest_for_count(true, llrs, stride, length, count, keys);
}

static void weakest_in_columns(const pc_llr *llrs, int stride, int length, int count,
                               pc_keys keys) {
    weakest_for_count(false, llrs, stride, length, count, keys);
}

#endif
