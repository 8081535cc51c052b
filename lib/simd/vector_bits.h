/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Vector kernels on packed bits, written once for every instruction set. */
#ifndef PC_SIMD_VECTOR_BITS_H
#define PC_SIMD_VECTOR_BITS_H

#include "simd/vector.h"

PC_SPECIALISED void pack_band(const uint8_t *bits, int rows, int columns, uint8_t *band) {
    for (int next = 0; next < columns; next += BYTES) {
        const int column = within_row(next, BYTES, columns);
        bytes octets = {0};
        for (int row = rows - 1; row >= 0; row--)
            octets = octets + octets + (load(bits + row * columns + column) & 1);
        store(band + column, octets);
    }
}

static void pack_bits(const uint8_t *bits, pc_shape shape, pc_octets out) {
    if (shape.columns < BYTES) {
        pc_portable_kernels.pack_bits(bits, shape, out);
        return;
    }
    const int band_size = 8 * shape.columns;
    for (int left = shape.rows; left > 0; left -= 8, out.at += out.padded.columns) {
        const uint8_t *band = bits + (shape.rows - left) * shape.columns;
        /* Reading eight rows side by side defeats the processor's own prefetcher. */
        if (left >= 24)
            prefetch(band + 2 * band_size, band_size);
        if (left >= 8)
            pack_band(band, 8, shape.columns, out.at);
        else
            pack_band(band, left, shape.columns, out.at);
    }
}

static void unpack_bits(pc_octets in, pc_shape shape, uint8_t *bits) {
    if (shape.columns < BYTES) {
        pc_portable_kernels.unpack_bits(in, shape, bits);
        return;
    }
    for (int row = 0; row < shape.rows; row++, bits += shape.columns) {
        const uint8_t *band = in.at + row / 8 * in.padded.columns;
        for (int next = 0; next < shape.columns; next += BYTES) {
            const int column = within_row(next, BYTES, shape.columns);
            store(bits + column, (bytes)((uints)load(band + column) >> row % 8) & 1);
        }
    }
}

static inline longs swap_bits(longs blocks, uint64_t mask, int distance) {
    const longs differing = (blocks ^ blocks >> distance) & mask;
    return blocks ^ differing ^ differing << distance;
}

static void transpose(pc_octets in, uint8_t *out) {
    for (int row = 0; row < in.padded.rows; row += 8, in.at += in.padded.columns)
        for (int column = 0; column < in.padded.columns; column += BYTES) {
            /* Each lane is an 8 x 8 block: swap across its diagonal in ones, twos and fours. */
            longs blocks = (longs)load(in.at + column);
            blocks = swap_bits(blocks, 0x00AA00AA00AA00AA, 7);
            blocks = swap_bits(blocks, 0x0000CCCC0000CCCC, 14);
            blocks = swap_bits(blocks, 0x00000000F0F0F0F0, 28);
            for (int lane = 0; lane < LONGS; lane++) {
                const uint64_t block = blocks[lane];
                memcpy(out + (column / 8 + lane) * in.padded.rows + row, &block, sizeof block);
            }
        }
}

PC_SPECIALISED void map_columns_to(int size, pc_octets in, const pc_linear_map *map,
                                   pc_syndrome *out) {
    for (int column = 0; column < in.padded.columns; column += BYTES) {
        bytes sums[PC_MAX_SYNDROME_BYTES] = {{0}};
        const pc_nibble_table *table = map->tables;
        for (int band = 0; band < map->bands; band++) {
            const bytes octets = load(in.at + band * in.padded.columns + column);
            const bytes low = octets & 15;
            const bytes high = (bytes)((ushorts)octets >> 4) & 15;
            for (int byte = 0; byte < size; byte++, table++)
                sums[byte] ^= look_up(table->low, low) ^ look_up(table->high, high);
        }
        uint8_t planes[PC_MAX_SYNDROME_BYTES][BYTES];
        for (int byte = 0; byte < size; byte++)
            store(planes[byte], sums[byte]);
        for (int lane = 0; lane < BYTES; lane++) {
            pc_syndrome syndrome = 0;
            for (int byte = 0; byte < size; byte++)
                syndrome |= (pc_syndrome)planes[byte][lane] << 8 * byte;
            out[column + lane] = syndrome;
        }
    }
}

static void map_columns(pc_octets in, const pc_linear_map *map, pc_syndrome *out) {
#pragma GCC unroll 6
    for (int size = 1; size <= PC_MAX_SYNDROME_BYTES; size++)
        if (size == map->bytes)
            map_columns_to(size, in, map, out);
}

#endif
