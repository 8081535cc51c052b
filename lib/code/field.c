/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/field.h"

#include <string.h>

uint32_t pc_default_field_polynomial(int bits) {
    static const uint32_t polynomials[] = {0xB, 0x13, 0x25, 0x43, 0x89, 0x11D, 0x211, 0x409};
    return polynomials[bits - PC_MIN_FIELD_BITS];
}

static void tabulate(pc_field *field) {
    for (pc_element x = 1; x <= (pc_element)field->order; x++) {
        const pc_element square = pc_square(field, x);
        field->square_root[square] = x;
        field->cube[x] = pc_multiply(field, square, x);
        field->fifth_power[x] = pc_multiply(field, square, field->cube[x]);
        field->quadratic_root[square ^ x] = x;
    }
    const uint16_t none = field->log[0];
    for (int log_q = 0; log_q < field->order; log_q++)
        field->cubic_roots[log_q][0] = field->cubic_roots[log_q][1] = none;
    for (pc_element z = 2; z <= (pc_element)field->order; z++) {
        uint16_t *roots = field->cubic_roots[field->log[field->cube[z] ^ z]];
        roots[roots[0] != none] = field->log[z];
    }
}

bool pc_field_init(pc_field *field, uint32_t polynomial) {
    memset(field, 0, sizeof *field);
    const pc_element size = 1U << (31 - __builtin_clz(polynomial));
    field->order = (int)size - 1;
    field->log[0] = 2 * field->order;
    pc_element x = 1;
    for (int exponent = 0; exponent < field->order; exponent++) {
        field->power[exponent] = field->power[exponent + field->order] = x;
        field->log[x] = exponent;
        x = x << 1 ^ (x << 1 & size ? polynomial : 0);
        if ((x == 1) != (exponent == field->order - 1))
            return false;
    }
    tabulate(field);
    return true;
}

/* With x = a y it is y^2 + y = b / a^2. */
bool pc_solve_quadratic(const pc_field *field, pc_element a, pc_element b, pc_element *roots) {
    if (a == 0)
        return false;
    const pc_element y = field->quadratic_root[pc_divide(field, b, pc_square(field, a))];
    roots[0] = pc_multiply(field, a, y);
    roots[1] = roots[0] ^ a;
    return y != 0;
}

/* With x = y + a it is y^3 + p y + q, and with y = sqrt(p) z it is in the table. */
bool pc_solve_cubic(const pc_field *field, pc_element a, pc_element b, pc_element c,
                    pc_element *roots) {
    const pc_element p = pc_square(field, a) ^ b;
    const pc_element q = pc_multiply(field, a, b) ^ c;
    if (q == 0)
        return false;
    if (p == 0) {
        for (int i = 0; i < 3; i++)
            roots[i] = field->power[(field->log[q] + i * field->order) / 3] ^ a;
        return field->order % 3 == 0 && field->log[q] % 3 == 0;
    }
    const pc_element scale = field->square_root[p];
    const uint16_t *z = field->cubic_roots[field->log[pc_divide(field, q, field->cube[scale])]];
    for (int i = 0; i < 2; i++)
        roots[i] = field->power[field->log[scale] + z[i]] ^ a;
    roots[2] = roots[0] ^ roots[1] ^ a;
    return z[1] != field->log[0];
}

/* Factors it as (x^2 + u x + v[0]) (x^2 + (u + a) x + v[1]).
 * The sum v[0] + v[1] is a root of the resolvent cubic. */
bool pc_solve_quartic(const pc_field *field, pc_element a, pc_element b, pc_element c, pc_element d,
                      pc_element *roots) {
    pc_element sums[3];
    const pc_element constant = pc_multiply(field, pc_square(field, a), d) ^ pc_square(field, c);
    if (!pc_solve_cubic(field, b, pc_multiply(field, a, c), constant, sums))
        return false;
    const pc_element sum = sums[0] ? sums[0] : sums[1];
    pc_element v[2];
    if (!pc_solve_quadratic(field, sum, d, v))
        return false;
    const pc_element u = pc_divide(field, c ^ pc_multiply(field, a, v[0]), sum);
    return pc_solve_quadratic(field, u, v[0], roots) &&
           pc_solve_quadratic(field, u ^ a, v[1], roots + 2);
}
