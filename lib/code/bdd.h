/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Bounded distance decoding (BDD) of one word, from its syndrome. */
#ifndef PC_CODE_BDD_H
#define PC_CODE_BDD_H

#include "code/bch.h"

/* pc_bdd without the table: Peterson's equations, and the roots in closed form. */
bool pc_bdd_by_algebra(const pc_bch *bch, pc_syndrome syndrome, pc_fix *fix);

/* Finds the codeword within t bits. False, with `fix` undefined, if there is none. */
static inline bool pc_bdd(const pc_bch *bch, pc_syndrome syndrome, pc_fix *fix) {
    if (!bch->fix_table)
        return pc_bdd_by_algebra(bch, syndrome, fix);
    const uint32_t entry = bch->fix_table[syndrome];
    *fix = (pc_fix){{entry & 0xFFFF, entry >> 16, bch->nowhere, bch->nowhere}};
    return entry != PC_NO_FIX;
}

/* The bits in which a codeword differs from a word, in two parts. */
typedef struct pc_erasure_fix {
    unsigned erasures; /* bit i: the i-th erased position */
    pc_fix errors;     /* elsewhere; here `nowhere` may stand at any entry */
} pc_erasure_fix;

/* Error-and-erasure decoding: finds the codeword with 2 errors + erasures < d, if there is one. */
bool pc_bdd_with_erasures(const pc_bch *bch, pc_syndrome syndrome, const uint16_t *erased,
                          int erasures, pc_erasure_fix *fix);

#endif
