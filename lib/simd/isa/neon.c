/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The vector kernels on 64-bit ARM. */
#include <arm_neon.h>

#define VECTOR_BYTES 16
#include "simd/vector_kernels.h"

static inline bytes look_up(const uint8_t table[16], bytes nibbles) {
    return vqtbl1q_u8(vld1q_u8(table), nibbles);
}
static inline ushorts magnitudes(shorts values) {
    return (ushorts)vabsq_s16(values);
}
static inline ushorts minimum(ushorts a, ushorts b) {
    return vminq_u16(a, b);
}
static inline ushorts maximum(ushorts a, ushorts b) {
    return vmaxq_u16(a, b);
}
static inline ints minimum_ints(ints a, ints b) {
    return vminq_s32(a, b);
}
static inline ints maximum_ints(ints a, ints b) {
    return vmaxq_s32(a, b);
}
static inline shorts narrow_ints(ints first, ints second) {
    return vuzp1q_s16((shorts)first, (shorts)second);
}
static inline bytes narrow_shorts(shorts first, shorts second) {
    return vqmovun_high_s16(vqmovun_s16(first), second);
}
static inline shorts interleave_low(shorts a, shorts b) {
    return vzip1q_s16(a, b);
}
static inline shorts interleave_high(shorts a, shorts b) {
    return vzip2q_s16(a, b);
}

const pc_kernels pc_neon_kernels = PC_VECTOR_KERNELS("neon");
