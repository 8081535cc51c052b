/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <productcodes/link_sync.h>

#include "link/phasor.h"

void pc_link_sanitise(const pc_complex *samples, pc_complex *clean, size_t length) {
    for (size_t i = 0; i < length; i++) {
        const pc_complex sample = samples[i];
        const float size = fabsf(sample.re) + fabsf(sample.im);
        /* Outside this range, a sum of powers could overflow or be denormal. */
        const bool usable = (size > 1e-15F) & (size < 1e15F);
        clean[i] = (pc_complex){usable ? sample.re : 0, usable ? sample.im : 0};
    }
}
