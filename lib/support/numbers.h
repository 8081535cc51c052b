/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Small arithmetic that C leaves out. */
#ifndef PC_SUPPORT_NUMBERS_H
#define PC_SUPPORT_NUMBERS_H

#include <stdint.h>
#include <string.h>

/* For a function whose callers pass constants that its loops should be unrolled for. */
#define PC_SPECIALISED static inline __attribute__((always_inline))

static inline int pc_min(int a, int b) {
    return a < b ? a : b;
}
static inline int pc_max(int a, int b) {
    return a > b ? a : b;
}
static inline int pc_clamp(int value, int limit) {
    return pc_max(-limit, pc_min(value, limit));
}
static inline int pc_round_up(int value, int step) {
    return (value + step - 1) / step * step;
}

/* The first byte becomes the lowest. */
static inline uint64_t pc_eight_bytes(const uint8_t *from) {
    uint64_t eight;
    memcpy(&eight, from, sizeof eight);
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(eight) : eight;
}

/* The lowest bit of each byte. The product gathers them in its top byte. */
static inline uint8_t pc_lowest_bits(uint64_t eight) {
    return (eight & 0x0101010101010101) * 0x0102040810204080 >> 56;
}

#endif
