/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/llr_array.h"

#include "simd/versioned.h"
#include "support/numbers.h"

/* Padding reads as a zero bit that no extrinsic value can turn. */
enum { PADDING = -3 * PC_EXTRINSIC_LIMIT };

pc_llr_array *pc_llr_array_create(const pc_code *code, int most_exceptions, pc_arena *arena) {
    /* The extra strip holds `nowhere`, and keeps a column from crowding a few cache sets. */
    const int stride = code->padded.columns + PC_STRIP;
    const size_t size = (size_t)(code->padded.rows + 1) * stride;
    const size_t most_words = pc_max(code->frame.rows, code->frame.columns);
    pc_llr_array *llrs = pc_arena_allocate(arena, 1, sizeof *llrs);
    pc_llr *channel = pc_arena_allocate(arena, size, sizeof(pc_llr));
    pc_llr *updated = pc_arena_allocate(arena, size, sizeof(pc_llr));
    pc_extrinsic *exceptions =
        pc_arena_allocate(arena, most_words * most_exceptions + 1, sizeof *exceptions);
    if (arena->failed)
        return NULL;
    *llrs = (pc_llr_array){.code = code,
                           .stride = stride,
                           .channel = channel,
                           .message = channel,
                           .updated = updated,
                           .exceptions = exceptions};
    for (int row = 0; row < code->padded.rows; row++)
        for (int column = 0; column < code->padded.columns; column++)
            channel[row * stride + column] = updated[row * stride + column] = PADDING;
    return llrs;
}

bool pc_llr_array_load(pc_llr_array *llrs, const float *soft, float gain) {
    llrs->message = llrs->channel;
    llrs->exception_count = 0;
    return llrs->code->kernels->quantise(soft, llrs->code->frame, gain * PC_LLR_ONE, llrs->channel,
                                         llrs->stride);
}

void pc_llr_array_decide(const pc_llr_array *llrs, pc_array *array) {
    llrs->code->kernels->pack_llrs(llrs->message, llrs->stride, array->bits);
    pc_array_refresh(array);
}

/* Keys cover only so many positions, so a long word is searched in parts. */
static void merge_weakest(const pc_llr_array *llrs, pc_keys keys, int lane, int offset, int found,
                          int count, pc_soft_word *word) {
    for (int i = 0; i < found; i++) {
        const int magnitude = keys[i][lane] >> 8;
        int rank = count;
        for (; rank > 0 && pc_min(pc_magnitude_in(llrs, word, word->weakest[rank - 1]),
                                  PC_KEY_MAGNITUDE_LIMIT) > magnitude;
             rank--)
            if (rank < count)
                word->weakest[rank] = word->weakest[rank - 1];
        if (rank == count)
            return;
        word->weakest[rank] = offset + keys[i][lane] % PC_KEY_POSITIONS;
    }
}

int pc_llr_array_strip(const pc_llr_array *llrs, const pc_array *array, pc_direction direction,
                       int first, int count, pc_soft_word *words) {
    const pc_code *code = llrs->code;
    const int size = pc_min(PC_STRIP, pc_word_count(code, direction) - first);
    const int length = code->component[direction]->info.n;
    for (int lane = 0; lane < size; lane++) {
        words[lane].number = first + lane;
        words[lane].origin = pc_bit_index(direction, first + lane, 0, llrs->stride);
        words[lane].step = pc_bit_index(direction, 0, 1, llrs->stride);
        words[lane].syndrome = array->syndromes[direction][first + lane];
    }
    for (int offset = 0; offset < length; offset += PC_KEY_POSITIONS) {
        const int part = pc_min(PC_KEY_POSITIONS, length - offset);
        const int found = pc_min(count, part);
        pc_keys keys;
        (direction == PC_ROWS ? code->kernels->weakest_in_rows : code->kernels->weakest_in_columns)(
            llrs->message + pc_index_in(words, offset), llrs->stride, part, found, keys);
        for (int rank = 0; offset == 0 && rank < found; rank++)
            for (int lane = 0; lane < size; lane++)
                words[lane].weakest[rank] = keys[rank][lane] % PC_KEY_POSITIONS;
        for (int lane = 0; offset > 0 && lane < size; lane++)
            merge_weakest(llrs, keys, lane, offset, found, count, &words[lane]);
    }
    return size;
}

PC_SPECIALISED void add_word_weights(pc_llr_array *llrs, pc_direction direction) {
    const pc_llr *weights = llrs->word_weights;
    const int columns = llrs->code->padded.columns;
    for (int row = 0; row < llrs->code->frame.rows; row++) {
        const pc_llr *channel = llrs->channel + row * llrs->stride;
        const pc_llr *message = llrs->message + row * llrs->stride;
        pc_llr *updated = llrs->updated + row * llrs->stride;
        const pc_llr row_weight = weights[row];
#pragma GCC ivdep
        for (int column = 0; column < columns; column++) {
            const pc_llr weight = (pc_llr)(direction == PC_ROWS ? row_weight : weights[column]);
            const pc_llr one = (pc_llr) - (message[column] > 0);
            updated[column] = (pc_llr)(channel[column] + one - (weight ^ one));
        }
    }
}

static void update(pc_llr_array *llrs, pc_direction direction) {
    if (direction == PC_ROWS)
        add_word_weights(llrs, PC_ROWS);
    else
        add_word_weights(llrs, PC_COLUMNS);
    for (int i = 0; i < llrs->exception_count; i++) {
        const pc_extrinsic exception = llrs->exceptions[i];
        llrs->updated[exception.index] = (pc_llr)(llrs->channel[exception.index] + exception.value);
    }
    llrs->message = llrs->updated;
    llrs->exception_count = 0;
}
PC_VERSIONED(update, (pc_llr_array * llrs, pc_direction direction), (llrs, direction));

void pc_llr_array_update(pc_llr_array *llrs, pc_direction direction) {
    update_versions[llrs->code->kernels->version](llrs, direction);
}
