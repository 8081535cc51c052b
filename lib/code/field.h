/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Arithmetic in GF(2^m), and the roots of polynomials up to degree four. */
#ifndef PC_CODE_FIELD_H
#define PC_CODE_FIELD_H

#include <productcodes/status.h>

enum { PC_MIN_FIELD_BITS = 3, PC_MAX_FIELD_BITS = 10, PC_MAX_FIELD_SIZE = 1 << PC_MAX_FIELD_BITS };

typedef unsigned pc_element;

typedef struct pc_field {
    int order; /* of the multiplicative group: 2^m - 1 */
    /* The logarithm of 0 points past the powers into zeros, so products need no branch. */
    uint16_t log[PC_MAX_FIELD_SIZE];
    uint16_t power[4 * PC_MAX_FIELD_SIZE];
    uint16_t square_root[PC_MAX_FIELD_SIZE], cube[PC_MAX_FIELD_SIZE];
    uint16_t fifth_power[PC_MAX_FIELD_SIZE];
    uint16_t quadratic_root[PC_MAX_FIELD_SIZE]; /* a nonzero y with y^2 + y = index, or 0 */
    /* By the logarithm of q, those of two z with z^3 + z = q. The third z is their sum. If there
     * are not three, the second is the logarithm of 0. */
    uint16_t cubic_roots[PC_MAX_FIELD_SIZE][2];
} pc_field;

uint32_t pc_default_field_polynomial(int bits);

/* False if the polynomial is not primitive. Its degree must be in range. */
bool pc_field_init(pc_field *field, uint32_t polynomial);

static inline pc_element pc_multiply(const pc_field *field, pc_element a, pc_element b) {
    return field->power[field->log[a] + field->log[b]];
}

static inline pc_element pc_square(const pc_field *field, pc_element a) {
    return pc_multiply(field, a, a);
}

/* The divisor must not be 0. */
static inline pc_element pc_divide(const pc_field *field, pc_element a, pc_element divisor) {
    return field->power[field->log[a] + field->order - field->log[divisor]];
}

/* Each solver is false unless it finds as many distinct roots as its degree. */

/* x^2 + a x + b */
bool pc_solve_quadratic(const pc_field *field, pc_element a, pc_element b, pc_element *roots);

/* x^3 + a x^2 + b x + c */
bool pc_solve_cubic(const pc_field *field, pc_element a, pc_element b, pc_element c,
                    pc_element *roots);

/* x^4 + a x^3 + b x^2 + c x + d */
bool pc_solve_quartic(const pc_field *field, pc_element a, pc_element b, pc_element c, pc_element d,
                      pc_element *roots);

#endif
