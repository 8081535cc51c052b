/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/stalls.h"

#include <string.h>

#include "decoders/ibdd.h"

enum { MOST_SUSPECTS = 24, RETRY_HALVES = 8 };

typedef struct suspects {
    int count[PC_DIRECTIONS];
    int words[PC_DIRECTIONS][MOST_SUSPECTS];
} suspects;

static bool find_failed(const pc_array *array, suspects *failed) {
    for (pc_direction direction = PC_ROWS; direction < PC_DIRECTIONS; direction++) {
        failed->count[direction] = 0;
        for (int word = 0; word < pc_word_count(array->code, direction); word++) {
            if (array->syndromes[direction][word] == 0)
                continue;
            if (failed->count[direction] == MOST_SUSPECTS)
                return false;
            failed->words[direction][failed->count[direction]++] = word;
        }
    }
    return true;
}

bool pc_remove_stall(pc_array *array, pc_flip *flips, uint8_t *saved) {
    suspects failed;
    if (!find_failed(array, &failed))
        return false;
    memcpy(saved, array->bits.at, array->size);
    for (int i = 0; i < failed.count[PC_ROWS]; i++)
        for (int j = 0; j < failed.count[PC_COLUMNS]; j++)
            pc_array_flip(array, PC_ROWS, failed.words[PC_ROWS][i], failed.words[PC_COLUMNS][j]);
    pc_array_refresh(array);
    for (int half = 0; half < RETRY_HALVES; half++)
        pc_ibdd_pass(array, half % 2 ? PC_COLUMNS : PC_ROWS, flips);
    if (pc_array_is_codeword(array))
        return true;
    memcpy(array->bits.at, saved, array->size);
    pc_array_refresh(array);
    return false;
}
