/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Building a component code's generator and tables. */
#include "code/bch.h"

#include "support/error.h"
#include "support/numbers.h"

enum { LARGEST_GENERATOR_DEGREE = PC_MAX_T * PC_MAX_FIELD_BITS };

/* The product of (x + root) over the roots. */
static uint64_t find_generator(const pc_bch *bch) {
    bool is_root[PC_MAX_FIELD_SIZE];
    const int degree = pc_generator_roots(bch->info.field_bits, bch->info.t, is_root);
    pc_element product[LARGEST_GENERATOR_DEGREE + 1] = {1};
    for (int exponent = 0; exponent < bch->field.order; exponent++)
        for (int i = degree; i >= 0 && is_root[exponent]; i--)
            product[i] = pc_multiply(&bch->field, product[i], bch->field.power[exponent]) ^
                         (i ? product[i - 1] : 0);
    uint64_t generator = 0;
    for (int i = 0; i <= degree; i++)
        generator |= (uint64_t)product[i] << i;
    return generator;
}

static void tabulate_checks(pc_bch *bch) {
    const pc_component_info *info = &bch->info;
    const pc_syndrome parity = (pc_syndrome)info->extended << pc_parity_bit(info);
    const int inner_length = info->n - info->extended;
    for (int locator = 0; locator <= bch->field.order; locator++)
        bch->position[locator] = locator ? PC_SHORTENED_AWAY : bch->nowhere;
    for (int position = 0; position < info->n; position++)
        bch->check[position] = parity;
    for (int position = 0; position < inner_length; position++) {
        const int degree = inner_length - 1 - position;
        bch->position[bch->field.power[degree]] = position;
        const pc_element square = pc_square(&bch->field, bch->field.power[degree]);
        pc_element odd_power = bch->field.power[degree];
        for (int i = 0; i < info->t; i++) {
            bch->check[position] |= (pc_syndrome)odd_power << i * info->field_bits;
            odd_power = pc_multiply(&bch->field, odd_power, square);
        }
    }
}

/* The parity of each message with a single 1, in the order of sending. */
static void find_parities(const pc_component_info *info, uint64_t *parities) {
    const int degree = info->n - info->k - info->extended;
    uint64_t remainder = info->generator ^ 1ULL << degree;
    for (int position = info->k - 1; position >= 0; position--) {
        const bool extension = info->extended && !__builtin_parityll(remainder);
        parities[position] = (uint64_t)extension << degree;
        for (int i = 0; i < degree; i++)
            parities[position] |= (remainder >> (degree - 1 - i) & 1) << i;
        remainder <<= 1;
        if (remainder >> degree)
            remainder ^= info->generator;
    }
}

/* The map that takes bit i of `length` to images[i], which has `bits` bits. */
static pc_linear_map tabulate_map(const uint64_t *images, int length, int bits, pc_arena *arena) {
    pc_linear_map map = {.bands = (length + 7) / 8, .bytes = (bits + 7) / 8};
    map.tables = pc_arena_allocate(arena, (size_t)map.bands * map.bytes, sizeof *map.tables);
    for (int position = 0; map.tables && position < length; position++)
        for (int byte = 0; byte < map.bytes; byte++) {
            pc_nibble_table *table = &map.tables[position / 8 * map.bytes + byte];
            uint8_t *half = position % 8 < 4 ? table->low : table->high;
            for (int nibble = 0; nibble < 16; nibble++)
                if (nibble >> position % 4 & 1)
                    half[nibble] ^= images[position] >> 8 * byte;
        }
    return map;
}

static uint16_t *tabulate_errors(const pc_bch *bch, pc_arena *arena) {
    const size_t size = (size_t)1 << pc_power_sum_bits(&bch->info);
    uint16_t *table = pc_arena_allocate(arena, size, sizeof *table);
    if (!table)
        return NULL;
    for (size_t sums = 1; sums < size; sums++)
        table[sums] = PC_TABLE_FAILURE;
    table[0] = PC_TABLE_UNUSED << 8 | PC_TABLE_UNUSED;
    for (int high = 0; high < bch->info.n - bch->info.extended; high++) {
        table[bch->check[high] % size] = PC_TABLE_UNUSED << 8 | high;
        for (int low = 0; bch->info.t == 2 && low < high; low++)
            table[(bch->check[high] ^ bch->check[low]) % size] = high << 8 | low;
    }
    return table;
}

pc_status pc_bch_init(pc_bch *bch, const pc_component_info *info, const pc_kernels *kernels,
                      pc_arena *arena, pc_error *error) {
    *bch = (pc_bch){
        .info = *info, .nowhere = pc_round_up(info->n, PC_STRIP), .version = kernels->version};
    if (!pc_field_init(&bch->field, info->field_polynomial))
        return pc_invalid(error, "field polynomial 0x%X is not primitive; 0x%X is one that is",
                          (unsigned)info->field_polynomial,
                          (unsigned)pc_default_field_polynomial(info->field_bits));
    bch->info.generator = find_generator(bch);
    tabulate_checks(bch);
    bch->syndrome_map =
        tabulate_map(bch->check, info->n,
                     info->extended ? pc_parity_bit(info) + 1 : pc_power_sum_bits(info), arena);

    uint64_t parities[PC_MAX_LENGTH] = {0};
    find_parities(&bch->info, parities);
    bch->parity_map = tabulate_map(parities, info->k, info->n - info->k, arena);

    if (info->t <= 2 && info->field_bits <= 8)
        bch->error_table = tabulate_errors(bch, arena);
    return arena->failed ? pc_no_memory(error) : PC_OK;
}
