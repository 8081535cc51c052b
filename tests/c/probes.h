/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The library's insides, whose headers are C only, for the C++ tests. */
#pragma once

#include <productcodes/decoder.h>

/* Decodes a row in place, in the given lane of a strip. With no erasures it is BDD, and otherwise
 * the run that flips them all. */
PC_API bool probe_decode_row(const pc_code *code, uint8_t *row, const int *erased, int erasures,
                             int lane);

/* The n soft messages that the next half iteration will read, as LLRs. */
PC_API void probe_messages(const pc_decoder *decoder, double *messages);

/* The mean of the LLRs that a decoder was designed for. */
PC_API double probe_mean_llr(const pc_decoder *decoder);

/* Runs each kernel of a SIMD level on random input. Returns the name of the first that differs from
 * the reference, or NULL. */
PC_API const char *first_wrong_kernel(const char *level);
