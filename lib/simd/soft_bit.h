/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What one soft bit means. Tests on its bit pattern are exact for NaN and quick for denormals. */
#ifndef PC_SIMD_SOFT_BIT_H
#define PC_SIMD_SOFT_BIT_H

#include <productcodes/status.h>
#include <string.h>

enum {
    PC_FLOAT_MAGNITUDE = 0x7FFFFFFF,
    PC_FLOAT_SMALLEST_NORMAL = 0x00800000,
    PC_FLOAT_INFINITY = 0x7F800000
};

static inline int32_t pc_float_bits(float value) {
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline float pc_float_from_bits(int32_t bits) {
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Zero, a denormal or NaN. */
static inline bool pc_is_erasure(float soft) {
    const int32_t magnitude = pc_float_bits(soft) & PC_FLOAT_MAGNITUDE;
    return (magnitude < PC_FLOAT_SMALLEST_NORMAL) | (magnitude > PC_FLOAT_INFINITY);
}

/* An erasure counts as 0. */
static inline bool pc_hard_decision(float soft) {
    return (pc_float_bits(soft) > 0) & !pc_is_erasure(soft);
}

#endif
