/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Small arithmetic that C leaves out. */
#ifndef PC_SUPPORT_NUMBERS_H
#define PC_SUPPORT_NUMBERS_H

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

#endif
