/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gaussian noise with true tails, out to 9 standard deviations. */
#ifndef PRODUCTCODES_NOISE_H
#define PRODUCTCODES_NOISE_H

#include <productcodes/status.h>

/* One thread at a time may use a source. */
typedef struct pc_noise pc_noise;

PC_API pc_status pc_noise_create(uint64_t seed, pc_noise **noise, pc_error *error);
PC_API void pc_noise_destroy(pc_noise *noise);

/* out = in + sigma * noise; the two may be one buffer. The sequence depends on the seed alone,
 * not on how it is cut into calls, nor on the SIMD level. */
PC_API void pc_noise_add(pc_noise *noise, float sigma, const float *in, float *out, size_t length);

#endif
