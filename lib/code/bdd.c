/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/bdd.h"

typedef struct power_sums {
    pc_element s1, s3, s5, s7;
} power_sums;

/* Each locate function gives the coefficients of the polynomial whose roots locate the errors,
 * highest first after the leading 1. False if the sums fit no pattern of so few errors. */

static bool locate_two(const pc_field *field, power_sums s, pc_element *c) {
    c[0] = s.s1;
    if (s.s1 == 0)
        return s.s3 == 0;
    c[1] = pc_divide(field, s.s3, s.s1) ^ pc_square(field, s.s1);
    return true;
}

static bool locate_three(const pc_field *field, power_sums s, pc_element *c) {
    const pc_element s2 = pc_square(field, s.s1);
    const pc_element determinant = pc_multiply(field, s2, s.s1) ^ s.s3;
    const pc_element numerator = pc_multiply(field, s2, s.s3) ^ s.s5;
    c[0] = s.s1;
    if (determinant == 0)
        return numerator == 0;
    c[1] = pc_divide(field, numerator, determinant);
    c[2] = determinant ^ pc_multiply(field, s.s1, c[1]);
    return true;
}

static bool locate_four(const pc_field *field, power_sums s, pc_element *c) {
    const pc_element s2 = pc_square(field, s.s1);
    const pc_element s4 = pc_square(field, s2);
    const pc_element s6 = pc_square(field, s.s3);
    /* Newton's identities leave two equations: a c[1] + s1 c[3] = u, and b c[1] + s3 c[3] = v. */
    const pc_element a = pc_multiply(field, s2, s.s1) ^ s.s3;
    const pc_element b = pc_multiply(field, s4, s.s1) ^ s.s5;
    const pc_element u = pc_multiply(field, s2, s.s3) ^ s.s5;
    const pc_element v = s.s7 ^ pc_multiply(field, s.s1, s6) ^ pc_multiply(field, a, s4);
    const pc_element determinant = pc_multiply(field, a, s.s3) ^ pc_multiply(field, b, s.s1);
    if (determinant == 0)
        return locate_two(field, s, c) && pc_multiply(field, a, c[1]) == u &&
               pc_multiply(field, b, c[1]) == v;
    c[0] = s.s1;
    c[1] = pc_divide(field, pc_multiply(field, u, s.s3) ^ pc_multiply(field, v, s.s1), determinant);
    c[2] = a ^ pc_multiply(field, s.s1, c[1]);
    c[3] = pc_divide(field, pc_multiply(field, a, v) ^ pc_multiply(field, b, u), determinant);
    return true;
}

static bool locate(const pc_bch *bch, pc_syndrome syndrome, pc_element *c) {
    const int m = bch->info.field_bits;
    const pc_element mask = bch->field.order;
    const power_sums s = {syndrome & mask, syndrome >> m & mask, syndrome >> 2 * m & mask,
                          syndrome >> 3 * m & mask};
    switch (bch->info.t) {
    case 1:
        c[0] = s.s1;
        return true;
    case 2:
        return locate_two(&bch->field, s, c);
    case 3:
        return locate_three(&bch->field, s, c);
    default:
        return locate_four(&bch->field, s, c);
    }
}

bool pc_bdd_by_algebra(const pc_bch *bch, pc_syndrome syndrome, pc_fix *fix) {
    const pc_component_info *info = &bch->info;
    *fix = (pc_fix){{bch->nowhere, bch->nowhere, bch->nowhere, bch->nowhere}};
    pc_element coefficients[PC_MAX_T] = {0};
    if (!locate(bch, syndrome, coefficients))
        return false;
    int errors = info->t;
    while (errors > 0 && coefficients[errors - 1] == 0)
        errors--;

    const int parity = (int)(syndrome >> info->t * info->field_bits);
    if (info->extended && errors % 2 != parity) {
        if (errors == info->t)
            return false;
        fix->at[errors] = info->n - 1;
    }

    pc_element locators[PC_MAX_T];
    if (!pc_find_roots(&bch->field, coefficients, errors, locators))
        return false;
    bool inside = true;
    for (int i = 0; i < errors; i++) {
        fix->at[i] = bch->position[locators[i]];
        inside &= fix->at[i] != bch->nowhere;
    }
    return inside;
}

/* BDD after flipping the erased positions in `fill`; keeps the result only within the radius. */
static bool try_fill(const pc_bch *bch, pc_syndrome syndrome, const uint16_t *erased, int erasures,
                     unsigned fill, pc_erasure_fix *fix) {
    if (!pc_bdd(bch, syndrome, &fix->errors))
        return false;
    fix->erasures = fill;
    int errors = 0;
    for (int e = 0; e < bch->info.t; e++) {
        unsigned hit = 0;
        for (int i = 0; i < erasures; i++)
            hit |= (unsigned)(erased[i] == fix->errors.at[e]) << i;
        fix->erasures ^= hit;
        fix->errors.at[e] = hit ? bch->nowhere : fix->errors.at[e];
        errors += fix->errors.at[e] != bch->nowhere;
    }
    return 2 * errors + erasures < bch->info.distance;
}

/* One of two complementary fill-ins gets at least half of the erasures right. */
bool pc_bdd_with_erasures(const pc_bch *bch, pc_syndrome syndrome, const uint16_t *erased,
                          int erasures, pc_erasure_fix *fix) {
    if (try_fill(bch, syndrome, erased, erasures, 0, fix))
        return true;
    for (int i = 0; i < erasures; i++)
        syndrome ^= bch->check[erased[i]];
    return erasures > 0 && try_fill(bch, syndrome, erased, erasures, (1U << erasures) - 1, fix);
}
