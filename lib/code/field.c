/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/field.h"

#include <string.h>

uint32_t pc_default_field_polynomial(int bits) {
    static const uint32_t polynomials[] = {0xB, 0x13, 0x25, 0x43, 0x89, 0x11D, 0x211, 0x409};
    return polynomials[bits - PC_MIN_FIELD_BITS];
}

static void tabulate_roots(pc_field *field) {
    for (pc_element x = 1; x <= (pc_element)field->order; x++) {
        const pc_element square = pc_square(field, x);
        field->square_root[square] = x;
        field->quadratic_root[square ^ x] = x;
        uint16_t *roots = field->cubic_roots[pc_multiply(field, square, x) ^ x];
        roots[(roots[0] != 0) + (roots[1] != 0)] = x;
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
    tabulate_roots(field);
    return true;
}

/* x^2 + a x + b: with x = a y it is y^2 + y = b / a^2. */
static bool solve_quadratic(const pc_field *field, pc_element a, pc_element b, pc_element *roots) {
    if (a == 0)
        return false;
    const pc_element y = field->quadratic_root[pc_divide(field, b, pc_square(field, a))];
    roots[0] = pc_multiply(field, a, y);
    roots[1] = roots[0] ^ a;
    return y != 0;
}

/* x^3 + a x^2 + b x + c: with x = y + a it is y^3 + p y + q, and with y = sqrt(p) z tabulated. */
static bool solve_cubic(const pc_field *field, pc_element a, pc_element b, pc_element c,
                        pc_element *roots) {
    const pc_element p = pc_square(field, a) ^ b;
    const pc_element q = pc_multiply(field, a, b) ^ c;
    if (p == 0) {
        if (q == 0 || field->order % 3 != 0 || field->log[q] % 3 != 0)
            return false;
        for (int i = 0; i < 3; i++)
            roots[i] = field->power[(field->log[q] + i * field->order) / 3] ^ a;
        return true;
    }
    const pc_element scale = field->square_root[p];
    const uint16_t *z = field->cubic_roots[pc_divide(field, q, pc_multiply(field, p, scale))];
    for (int i = 0; i < 3; i++)
        roots[i] = pc_multiply(field, scale, z[i]) ^ a;
    return z[2] != 0;
}

/* Factors x^4 + a x^3 + b x^2 + c x + d as (x^2 + u x + v[0]) (x^2 + (u + a) x + v[1]).
 * The sum v[0] + v[1] is a root of the resolvent cubic. */
static bool solve_quartic(const pc_field *field, pc_element a, pc_element b, pc_element c,
                          pc_element d, pc_element *roots) {
    pc_element sums[3];
    const pc_element constant = pc_multiply(field, pc_square(field, a), d) ^ pc_square(field, c);
    if (!solve_cubic(field, b, pc_multiply(field, a, c), constant, sums))
        return false;
    const pc_element sum = sums[0] ? sums[0] : sums[1];
    pc_element v[2];
    if (!solve_quadratic(field, sum, d, v))
        return false;
    const pc_element u = pc_divide(field, c ^ pc_multiply(field, a, v[0]), sum);
    return solve_quadratic(field, u, v[0], roots) && solve_quadratic(field, u ^ a, v[1], roots + 2);
}

bool pc_find_roots(const pc_field *field, const pc_element *c, int degree, pc_element *roots) {
    switch (degree) {
    case 1:
        roots[0] = c[0];
        return true;
    case 2:
        return solve_quadratic(field, c[0], c[1], roots);
    case 3:
        return solve_cubic(field, c[0], c[1], c[2], roots);
    case 4:
        return solve_quartic(field, c[0], c[1], c[2], c[3], roots);
    default:
        return true;
    }
}
