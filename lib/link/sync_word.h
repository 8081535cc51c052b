/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Recognising a frame by its known symbols, at any level, phase and frequency offset. */
#ifndef PC_LINK_SYNC_WORD_H
#define PC_LINK_SYNC_WORD_H

#include "link/scrambler.h"

/* Whether the sync word starts at `symbols`. If so, stores its offset in cycles per symbol. */
bool pc_sync_word_at(const pc_signs *signs, const pc_complex *symbols, double *frequency);

/* The first of `starts` positions where the sync word starts, or `starts` if there is none.
 * A whole word must be readable at each. */
size_t pc_sync_word_find(const pc_signs *signs, const pc_complex *symbols, size_t starts,
                         double *frequency);

/* Whether a frame of `length` symbols has its pilots, at about the given frequency offset. */
bool pc_pilots_present(const pc_signs *signs, const pc_complex *symbols, size_t length,
                       double frequency);

#endif
