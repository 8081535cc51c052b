/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Removal of stall patterns: a few failed rows that cross a few failed columns. */
#ifndef PC_DECODERS_STALLS_H
#define PC_DECODERS_STALLS_H

#include "code/array.h"

/* Returns true if it brings the array to a codeword, and otherwise leaves the bits as they were.
 * `flips` has room for one iBDD pass, and `scratch` for twice the array's octets. */
bool pc_remove_stall(pc_array *array, const uint8_t *received, pc_flip *flips, uint8_t *scratch);

#endif
