/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One binary BCH component code. It knows nothing of product arrays. */
#ifndef PC_CODE_BCH_H
#define PC_CODE_BCH_H

#include "code/field.h"
#include "code/parameters.h"
#include "simd/kernels.h"
#include "support/arena.h"

/* The bits that bounded distance decoding (BDD) flips. Unused entries come last, and hold the
 * code's `nowhere`: a position just past the padding, which loops may visit without a branch. */
typedef struct pc_fix {
    uint16_t at[PC_MAX_T];
} pc_fix;

/* A syndrome is the power sums S1, S3, ... S(2t-1), lowest first, then the overall parity. */
typedef struct pc_bch {
    pc_component_info info;
    int nowhere; /* n, rounded up to whole strips */
    pc_field field;
    pc_syndrome check[PC_MAX_LENGTH + 1];   /* the syndrome of each single error */
    uint16_t position[PC_MAX_FIELD_SIZE];   /* of each error locator; `nowhere` if shortened away */
    pc_linear_map syndrome_map, parity_map; /* parity bit i belongs at position k + i */
    uint32_t *fix_table; /* by syndrome, two positions or PC_NO_FIX; NULL if it would be large */
} pc_bch;

#define PC_NO_FIX UINT32_MAX

pc_status pc_bch_init(pc_bch *bch, const pc_component_info *info, pc_arena *arena, pc_error *error);

#endif
