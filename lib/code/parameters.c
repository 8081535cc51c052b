/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/parameters.h"

#include <string.h>

#include "code/field.h"
#include "support/error.h"

enum { SHORTEST = PC_MIN_FIELD_BITS + 1 };

int pc_generator_roots(int field_bits, int t, bool *is_root) {
    const int order = (1 << field_bits) - 1;
    memset(is_root, 0, order + 1);
    int count = 0;
    /* With each root come its conjugates. */
    for (int first = 1; first < 2 * t; first += 2)
        for (int root = first % order; !is_root[root]; root = 2 * root % order, count++)
            is_root[root] = true;
    return count;
}

static int smallest_field_bits(int n) {
    int bits = PC_MIN_FIELD_BITS;
    while (1 << bits < n)
        bits++;
    return bits;
}

static bool fits(int n, int k, int field_bits, pc_component_info *info) {
    bool is_root[PC_MAX_FIELD_SIZE];
    /* In the smallest fields two values of t can share a generator; the larger is the truth. */
    for (int t = PC_MAX_T; t >= 1 && k >= 1; t--) {
        const int extension = n - k - pc_generator_roots(field_bits, t, is_root);
        const int shortened = (1 << field_bits) - 1 - (n - extension);
        if ((extension == 0 || extension == 1) && shortened >= 0 && 2 * t + 1 + extension <= n) {
            *info =
                (pc_component_info){.n = n,
                                    .k = k,
                                    .t = t,
                                    .distance = 2 * t + 1 + extension,
                                    .field_bits = field_bits,
                                    .shortened = shortened,
                                    .extended = extension,
                                    .field_polynomial = pc_default_field_polynomial(field_bits)};
            return true;
        }
    }
    return false;
}

static void suggest_dimensions(int n, int k, int field_bits, pc_error *error) {
    pc_component_info info;
    int below = k < n ? k : n;
    int above = k;
    while (below > 0 && !fits(n, below, field_bits, &info))
        below--;
    while (above < n && !fits(n, above, field_bits, &info))
        above++;
    if (below > 0 && above < n)
        pc_error_append(error, "; the nearest are %d,%d and %d,%d", n, below, n, above);
    else if (below > 0 || above < n)
        pc_error_append(error, "; the nearest is %d,%d", n, below > 0 ? below : above);
}

static void suggest_field(int n, int k, int field_bits, pc_error *error) {
    pc_component_info info;
    for (int bits = smallest_field_bits(n); bits <= PC_MAX_FIELD_BITS; bits++)
        if (bits != field_bits && fits(n, k, bits, &info)) {
            pc_error_append(error, ". It is one over GF(2^%d), with field polynomial 0x%X", bits,
                            (unsigned)info.field_polynomial);
            return;
        }
}

pc_status pc_find_parameters(pc_component_name name, uint32_t field_polynomial,
                             pc_component_info *info, pc_error *error) {
    const int n = name.n;
    const int k = name.k;
    if (n < SHORTEST || n > PC_MAX_FIELD_SIZE)
        return pc_invalid(error,
                          "%d,%d is no component code: n must be from %d to %d; the nearest is %s",
                          n, k, SHORTEST, PC_MAX_FIELD_SIZE, n < SHORTEST ? "7,4" : "1024,1013");

    const int smallest = smallest_field_bits(n);
    const int field_bits = field_polynomial ? 31 - __builtin_clz(field_polynomial) : smallest;
    if (field_bits < smallest || field_bits > PC_MAX_FIELD_BITS)
        return pc_invalid(
            error, "field polynomial 0x%X has degree %d, but n = %d needs a degree from %d to %d",
            (unsigned)field_polynomial, field_bits, n, smallest, PC_MAX_FIELD_BITS);

    if (!fits(n, k, field_bits, info)) {
        pc_invalid(error, "%d,%d is no BCH code over GF(2^%d) with t from 1 to %d", n, k,
                   field_bits, PC_MAX_T);
        suggest_dimensions(n, k, field_bits, error);
        suggest_field(n, k, field_bits, error);
        return PC_INVALID;
    }
    if (name.distance && name.distance != info->distance)
        return pc_invalid(error, "%d,%d has designed distance %d, not %d", n, k, info->distance,
                          name.distance);
    if (name.extended && !info->extended)
        return pc_invalid(error, "%d,%d is no extended code; write BCH(%d,%d) or eBCH(%d,%d)", n, k,
                          n, k, n + 1, k);
    if (field_polynomial)
        info->field_polynomial = field_polynomial;
    return PC_OK;
}
