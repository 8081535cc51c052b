/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Working on a strip of words at once, one in each lane, in C that the compiler vectorises. */
#ifndef PC_SIMD_LANES_H
#define PC_SIMD_LANES_H

#include "simd/kernels.h"
#include "support/numbers.h"

typedef int16_t pc_lanes[PC_STRIP];

/* The next loop's rounds do not depend on each other, whatever its pointers are. */
#ifdef __clang__
#define PC_INDEPENDENT
#else
#define PC_INDEPENDENT _Pragma("GCC ivdep")
#endif

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares the variable */
#define PC_EACH_LANE(lane) PC_INDEPENDENT for (int lane = 0; lane < PC_STRIP; lane++)

/* For a loop that looks things up lane by lane, which vectors do no faster. */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): as above */
#define PC_EACH_LOOKUP(lane) _Pragma("GCC unroll 32") for (int lane = 0; lane < PC_STRIP; lane++)

/* These keep their arithmetic in 16 bits, where C's operators would widen it. */
static inline int16_t pc_least(int16_t a, int16_t b) {
    return (int16_t)(a < b ? a : b);
}
static inline int16_t pc_magnitude(pc_llr llr) {
    return (int16_t)(llr < 0 ? -llr : llr);
}
static inline int16_t pc_choose(bool first, int16_t a, int16_t b) {
    return (int16_t)(first ? a : b);
}

/* One bit for each lane. Where few are set, walking them beats a test in every lane. */
typedef uint32_t pc_lane_set;
#define PC_ALL_LANES UINT32_MAX

/* Each flag must be 0 or 1. */
static inline pc_lane_set pc_flagged_lanes(const uint8_t flags[PC_STRIP]) {
    pc_lane_set set = 0;
    for (int first = 0; first < PC_STRIP; first += 8)
        set |= (pc_lane_set)pc_lowest_bits(pc_eight_bytes(flags + first)) << first;
    return set;
}

/* Twice as many, since it is the end of a walk that the processor fails to predict. */
enum { PC_FLAG_GROUP = 2 * PC_STRIP };
static inline uint64_t pc_flag_set(const uint8_t flags[PC_FLAG_GROUP]) {
    return (uint64_t)pc_flagged_lanes(flags + PC_STRIP) << PC_STRIP | pc_flagged_lanes(flags);
}

#endif
