/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link/crc32.h"

uint32_t pc_crc32(const uint8_t *bytes, size_t length) {
    uint32_t state = UINT32_MAX;
    for (size_t i = 0; i < length; i++) {
        state ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            state = pc_crc32_shift(state);
    }
    return ~state;
}
