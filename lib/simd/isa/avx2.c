/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The vector kernels on AVX2. */
#include <immintrin.h>

#define VECTOR_BYTES 32
#include "simd/vector_kernels.h"

static inline bytes look_up(const uint8_t table[16], bytes nibbles) {
    const __m256i both_halves = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table));
    return (bytes)_mm256_shuffle_epi8(both_halves, (__m256i)nibbles);
}

static inline ushorts magnitudes(shorts values) {
    return (ushorts)_mm256_abs_epi16((__m256i)values);
}
static inline ushorts minimum(ushorts a, ushorts b) {
    return (ushorts)_mm256_min_epu16((__m256i)a, (__m256i)b);
}
static inline ushorts maximum(ushorts a, ushorts b) {
    return (ushorts)_mm256_max_epu16((__m256i)a, (__m256i)b);
}
static inline ints minimum_ints(ints a, ints b) {
    return (ints)_mm256_min_epi32((__m256i)a, (__m256i)b);
}
static inline ints maximum_ints(ints a, ints b) {
    return (ints)_mm256_max_epi32((__m256i)a, (__m256i)b);
}

/* AVX2 packs each 128-bit half on its own, which leaves the middle quarters swapped. */
static inline __m256i in_order(__m256i packed) {
    return _mm256_permute4x64_epi64(packed, 0xD8);
}

static inline shorts narrow_ints(ints first, ints second) {
    return (shorts)in_order(_mm256_packs_epi32((__m256i)first, (__m256i)second));
}

static inline bytes narrow_shorts(shorts first, shorts second) {
    return (bytes)in_order(_mm256_packus_epi16((__m256i)first, (__m256i)second));
}

static inline shorts interleave_low(shorts a, shorts b) {
    return (shorts)_mm256_unpacklo_epi16((__m256i)a, (__m256i)b);
}
static inline shorts interleave_high(shorts a, shorts b) {
    return (shorts)_mm256_unpackhi_epi16((__m256i)a, (__m256i)b);
}

const pc_kernels pc_avx2_kernels = PC_VECTOR_KERNELS("avx2");
