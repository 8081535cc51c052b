/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Vector types, and the few operations that each file in isa/ must supply for them.
 * Such a file defines VECTOR_BYTES first; C's operators do the rest. */
#ifndef PC_SIMD_VECTOR_H
#define PC_SIMD_VECTOR_H

#include <string.h>

#include "simd/kernels.h"
#include "support/numbers.h"

#ifndef VECTOR_BYTES
#define VECTOR_BYTES 16
#endif

typedef uint8_t bytes __attribute__((vector_size(VECTOR_BYTES)));
typedef int16_t shorts __attribute__((vector_size(VECTOR_BYTES)));
typedef uint16_t ushorts __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t ints __attribute__((vector_size(VECTOR_BYTES)));
typedef uint32_t uints __attribute__((vector_size(VECTOR_BYTES)));
typedef uint64_t longs __attribute__((vector_size(VECTOR_BYTES)));
typedef float floats __attribute__((vector_size(VECTOR_BYTES)));

enum { BYTES = VECTOR_BYTES, SHORTS = BYTES / 2, INTS = BYTES / 4, LONGS = BYTES / 8 };

static inline bytes look_up(const uint8_t table[16], bytes nibbles);
static inline ushorts magnitudes(shorts values);
static inline ushorts minimum(ushorts a, ushorts b);
static inline ushorts maximum(ushorts a, ushorts b);
static inline ints minimum_ints(ints a, ints b);
static inline ints maximum_ints(ints a, ints b);
/* Narrowing keeps the order of the lanes. Ints must fit, and shorts saturate at 255. */
static inline shorts narrow_ints(ints first, ints second);
static inline bytes narrow_shorts(shorts first, shorts second);
/* These two treat each group of eight lanes as a vector of its own. */
static inline shorts interleave_low(shorts a, shorts b);
static inline shorts interleave_high(shorts a, shorts b);

static inline bytes load(const void *from) {
    bytes vector;
    memcpy(&vector, from, sizeof vector);
    return vector;
}

static inline void store(void *to, bytes vector) {
    memcpy(to, &vector, sizeof vector);
}

static inline void prefetch(const void *start, size_t size) {
    for (size_t offset = 0; offset < size; offset += 64)
        __builtin_prefetch((const char *)start + offset);
}

/* A row's last vector overlaps the one before, so that it ends with the row. */
static inline int within_row(int column, int lanes, int columns) {
    return pc_min(column, columns - lanes);
}

#endif
