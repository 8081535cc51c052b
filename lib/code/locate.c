/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/locate.h"

#include "simd/versioned.h"

typedef struct power_sums {
    pc_element s1, s3, s5, s7;
} power_sums;

/* Each of these gives the error locators, and leaves 0 for those that it does not need. False if
 * the sums fit no pattern of so few errors. */

static bool locate_two(const pc_field *field, power_sums s, pc_element *x) {
    const pc_element d3 = s.s3 ^ field->cube[s.s1];
    x[0] = s.s1;
    return d3 == 0 || (s.s1 != 0 && pc_solve_quadratic(field, s.s1, pc_divide(field, d3, s.s1), x));
}

static bool locate_four(const pc_field *field, power_sums s, pc_element *x) {
    const pc_element s2 = pc_square(field, s.s1);
    const pc_element s4 = pc_square(field, s2);
    const pc_element s6 = pc_square(field, s.s3);
    /* The locators solve x^4 + S1 x^3 + c2 x^2 + c3 x + c4 = 0. Newton's identities leave two
     * equations: a c2 + S1 c4 = u, and b c2 + S3 c4 = v. */
    const pc_element a = field->cube[s.s1] ^ s.s3;
    const pc_element b = field->fifth_power[s.s1] ^ s.s5;
    const pc_element u = pc_multiply(field, s2, s.s3) ^ s.s5;
    const pc_element v = s.s7 ^ pc_multiply(field, s.s1, s6) ^ pc_multiply(field, a, s4);
    const pc_element determinant = pc_multiply(field, a, s.s3) ^ pc_multiply(field, b, s.s1);
    if (determinant == 0) {
        const bool located = locate_two(field, s, x);
        const pc_element c2 = pc_multiply(field, x[0], x[1]);
        return located && pc_multiply(field, a, c2) == u && pc_multiply(field, b, c2) == v;
    }
    const pc_element c2 =
        pc_divide(field, pc_multiply(field, u, s.s3) ^ pc_multiply(field, v, s.s1), determinant);
    const pc_element c3 = a ^ pc_multiply(field, s.s1, c2);
    const pc_element c4 =
        pc_divide(field, pc_multiply(field, a, v) ^ pc_multiply(field, b, u), determinant);
    /* Three errors make one root zero. */
    return pc_solve_quartic(field, s.s1, c2, c3, c4, x);
}

static void locate_one_by_one(const pc_bch *bch, pc_lanes *sums, pc_lane_set wanted,
                              pc_lanes *locators, pc_lanes found) {
    memset(locators, 0, PC_MAX_T * sizeof *locators);
    memset(found, 0, sizeof(pc_lanes));
    for (; wanted; wanted &= wanted - 1) {
        const int lane = __builtin_ctz(wanted);
        const power_sums s = {sums[0][lane], sums[1][lane], sums[2][lane], sums[3][lane]};
        pc_element x[PC_MAX_T] = {s.s1};
        found[lane] = (int16_t)(bch->info.t == 1 ||
                                (bch->info.t == 2 ? locate_two : locate_four)(&bch->field, s, x));
        for (int e = 0; e < PC_MAX_T; e++)
            locators[e][lane] = (int16_t)x[e];
    }
}

static inline void look_up(const uint16_t *table, const pc_lanes indices, pc_lanes values) {
    PC_EACH_LOOKUP (lane)
        values[lane] = (int16_t)table[(uint16_t)indices[lane]];
}

/* a - b modulo `order`, for values below it. */
static inline int16_t less(int16_t a, int16_t b, int16_t order) {
    return (int16_t)(a - b + pc_choose(a < b, order, 0));
}

/* With x = y + S1, three locators solve y^3 + (D5 / D3) y + D3 = 0, where Dj = Sj + S1^j. Two
 * errors make one x zero, and fewer make D3 zero. Such codes are common enough to deserve all
 * lanes at once, so products are sums of logarithms. */
static void locate_three(const pc_field *field, pc_lanes *sums, pc_lanes *locators,
                         pc_lanes found) {
    pc_lanes d3, d5, log_d3, log_d5, log_scale, row;
    look_up(field->cube, sums[0], d3);
    look_up(field->fifth_power, sums[0], d5);
    PC_EACH_LANE (lane) {
        d3[lane] ^= sums[1][lane];
        d5[lane] ^= sums[2][lane];
    }
    look_up(field->log, d3, log_d3);
    look_up(field->log, d5, log_d5);
    const int16_t order = (int16_t)field->order;
    uint8_t irregular[PC_STRIP];
    PC_EACH_LANE (lane) {
        const int16_t log_q = pc_choose(d3[lane], log_d3[lane], 0);
        const int16_t log_p = less(pc_choose(d5[lane], log_d5[lane], 0), log_q, order);
        /* The scale is the square root of p, and the table's row is q over its cube. */
        log_scale[lane] = (int16_t)((int16_t)(log_p + pc_choose(log_p & 1, order, 0)) >> 1);
        row[lane] = less(less(log_q, log_p, order), log_scale[lane], order);
        irregular[lane] = (d3[lane] != 0) & (d5[lane] == 0);
    }
    for (int e = 0; e < 3; e++) {
        pc_lanes log_y, y;
        look_up(field->cubic_roots[e], row, log_y);
        PC_EACH_LANE (lane)
            log_y[lane] += log_scale[lane];
        look_up(field->power, log_y, y);
        PC_EACH_LANE (lane) {
            const int16_t s1 = sums[0][lane];
            locators[e][lane] =
                pc_choose(d3[lane], (int16_t)(y[lane] ^ s1), pc_choose(e == 0, s1, 0));
            found[lane] = pc_choose(d3[lane], y[lane] != 0, d5[lane] == 0);
        }
    }
    for (pc_lane_set set = pc_flagged_lanes(irregular); set; set &= set - 1) {
        const int lane = __builtin_ctz(set);
        pc_element y[3] = {0};
        found[lane] = pc_find_cube_roots(field, d3[lane], y);
        for (int e = 0; e < 3; e++)
            locators[e][lane] = (int16_t)(y[e] ^ sums[0][lane]);
    }
}

static void locate(const pc_bch *restrict bch, const pc_syndrome *restrict syndromes,
                   pc_lane_set wanted, pc_strip_fix *restrict fix) {
    pc_lanes sums[PC_MAX_T];
    for (int i = 0; i < PC_MAX_T; i++)
        PC_EACH_LANE (lane)
            sums[i][lane] =
                (int16_t)(syndromes[lane] >> i * bch->info.field_bits & bch->field.order);
    pc_lanes locators[PC_MAX_T];
    if (bch->info.t == 3)
        locate_three(&bch->field, sums, locators, fix->found);
    else
        locate_one_by_one(bch, sums, wanted, locators, fix->found);

    const int16_t nowhere = (int16_t)bch->nowhere;
    for (int e = 0; e < bch->info.t; e++) {
        look_up(bch->position, locators[e], fix->errors[e]);
        PC_EACH_LANE (lane) {
            const bool shortened_away =
                (locators[e][lane] != 0) & (fix->errors[e][lane] == nowhere);
            fix->found[lane] = pc_choose(shortened_away, 0, fix->found[lane]);
        }
    }
    if (bch->info.t % 2)
        PC_EACH_LANE (lane)
            fix->errors[bch->info.t][lane] = nowhere;
}
PC_VERSIONED(locate,
             (const pc_bch *bch, const pc_syndrome *syndromes, pc_lane_set wanted,
              pc_strip_fix *fix),
             (bch, syndromes, wanted, fix));

void pc_locate_by_algebra(const pc_bch *bch, const pc_syndrome syndromes[PC_STRIP],
                          pc_lane_set wanted, pc_strip_fix *fix) {
    locate_versions[bch->version](bch, syndromes, wanted, fix);
}
