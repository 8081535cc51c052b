/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One binary BCH component code. It knows nothing of product arrays. */
#ifndef PC_CODE_BCH_H
#define PC_CODE_BCH_H

#include "code/field.h"
#include "code/parameters.h"
#include "simd/kernels.h"
#include "support/arena.h"
#include "support/numbers.h"

/* A syndrome is the power sums S1, S3, ... S(2t-1), lowest first, then the overall parity. */
typedef struct pc_bch {
    pc_component_info info;
    /* Stands for no position. It lies just past the padding, so loops may visit it. */
    int nowhere;
    int version; /* of PC_VERSIONED functions */
    pc_field field;
    pc_syndrome check[PC_MAX_LENGTH + 1];   /* the syndrome of each single error */
    uint16_t position[PC_MAX_FIELD_SIZE];   /* of each error locator; `nowhere` for 0 */
    pc_linear_map syndrome_map, parity_map; /* parity bit i belongs at position k + i */
    /* For t <= 2 and n <= 256, and otherwise NULL. By a syndrome's power sums: the positions that
     * they locate, the lower in the low byte. That is at most 128 kB, which stays in the cache. */
    uint16_t *error_table;
} pc_bch;

enum { PC_SHORTENED_AWAY = INT16_MAX }; /* in `position` */
enum { PC_TABLE_UNUSED = 0xFF, PC_TABLE_FAILURE = PC_TABLE_UNUSED };

static inline int pc_power_sum_bits(const pc_component_info *info) {
    return info->t * info->field_bits;
}

/* It leaves the low 16 bits to the sums, so that they index the table as they are. */
static inline int pc_parity_bit(const pc_component_info *info) {
    return pc_max(pc_power_sum_bits(info), 16);
}

pc_status pc_bch_init(pc_bch *bch, const pc_component_info *info, const pc_kernels *kernels,
                      pc_arena *arena, pc_error *error);

#endif
