/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One frame's way through any algorithm: load, iterate, write out. */
#include <string.h>

#include "decoders/decoder.h"
#include "decoders/ibdd.h"
#include "decoders/stalls.h"
#include "simd/soft_bit.h"
#include "support/error.h"

static uint32_t count_erasures(const float *soft, size_t length) {
    uint32_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += pc_is_erasure(soft[i]);
    return count;
}

/* Returns the number of erasures. */
static uint32_t load_soft(pc_decoder *decoder) {
    const pc_code *code = decoder->code;
    bool erased = false;
    if (!decoder->llrs)
        erased = code->kernels->pack_soft(decoder->soft, code->frame, decoder->array.bits);
    if (decoder->algorithm->info.input == PC_INPUT_SOFT)
        decoder->llr_gain = decoder->true_llrs
                                ? 1
                                : pc_estimate_llr_gain(&decoder->design, code->kernels,
                                                       decoder->soft, code->info.n);
    if (decoder->llrs) {
        erased = pc_llr_array_load(decoder->llrs, decoder->soft, decoder->llr_gain);
        code->kernels->pack_llrs(decoder->llrs->channel, decoder->llrs->stride,
                                 decoder->array.bits);
    }
    return erased ? count_erasures(decoder->soft, code->info.n) : 0;
}

/* Returns the number of half iterations run. */
static int iterate(pc_decoder *decoder) {
    const pc_algorithm *algorithm = decoder->algorithm;
    /* With no reliabilities a soft decoder would only guess, and do worse than iBDD. */
    const bool informed = algorithm->info.input != PC_INPUT_SOFT ||
                          pc_has_reliabilities(decoder->soft, decoder->code->info.n);
    const int own_halves = informed ? 2 * decoder->own_iterations : 0;
    if (algorithm->start)
        algorithm->start(decoder);
    for (int half = 0;; half++) {
        if (decoder->observation)
            pc_report_step(decoder, half);
        if (half == 2 * decoder->iterations || pc_array_is_codeword(&decoder->array))
            return half;
        const pc_direction direction = half % 2 ? PC_COLUMNS : PC_ROWS;
        if (half < own_halves)
            algorithm->step(decoder, direction, half);
        else
            pc_ibdd_pass(&decoder->array, direction, decoder->flips);
    }
}

void pc_decode_frame(pc_decoder *decoder, const pc_frames *frames, size_t index) {
    const pc_code *code = decoder->code;
    pc_array *array = &decoder->array;
    const size_t offset = index * code->info.n;
    decoder->soft = frames->soft ? frames->soft + offset : NULL;
    decoder->sent = frames->sent ? frames->sent + offset : NULL;

    uint32_t erasures = 0;
    if (frames->soft)
        erasures = load_soft(decoder);
    else
        code->kernels->pack_bits(frames->bits + offset, code->frame, array->bits);
    memcpy(decoder->received, array->bits.at, array->size);
    pc_array_refresh(array);

    const int halves = iterate(decoder);
    bool solved = pc_array_is_codeword(array);
    if (!solved && decoder->remove_stalls) {
        const pc_stall_outcome outcome =
            pc_remove_stall(array, decoder->received, decoder->flips, decoder->saved);
        solved = outcome == PC_STALL_REMOVED;
        if (outcome != PC_STALL_REMAINS && decoder->observation)
            pc_report_step(decoder, halves + 1);
    }

    code->kernels->unpack_bits(array->bits, code->message, frames->message + index * code->info.k);
    /* Silence reads as the all-zero codeword. But no code can fill more than n - k erasures. */
    if (frames->status)
        frames->status[index] =
            (pc_frame_status){.ok = solved && erasures <= code->info.n - code->info.k,
                              .iterations = (halves + 1) / 2,
                              .bits_changed = pc_array_distance(array, decoder->received),
                              .erasures = erasures};
}

static pc_status check_inputs(const pc_algorithm_info *algorithm, const pc_frames *frames,
                              pc_error *error) {
    if (!frames->soft == !frames->bits)
        return pc_invalid(error, "give either soft bits or hard bits to decode");
    if (frames->bits && algorithm->input == PC_INPUT_SOFT)
        return pc_invalid(error, "%s needs soft bits (floats), not hard bits", algorithm->name);
    if (!frames->sent && algorithm->input == PC_INPUT_GENIE)
        return pc_invalid(error, "%s needs the codewords that were sent, in `sent`",
                          algorithm->name);
    if (!frames->message)
        return pc_invalid(error, "message must not be NULL");
    return PC_OK;
}

pc_status pc_check_frames(const pc_decoder *decoder, const pc_frames *frames, size_t *count,
                          pc_error *error) {
    if (!decoder || !frames)
        return pc_invalid(error, "decoder and frames must not be NULL");
    const pc_code_info *code = &decoder->code->info;
    if (pc_count_frames(frames->length, code->n, frames->message_length, code->k, count, error) !=
        PC_OK)
        return PC_INVALID;
    if (frames->status && frames->status_length != *count)
        return pc_invalid(error, "status has room for %zu frames, but must have exactly %zu",
                          frames->status_length, *count);
    return *count ? check_inputs(&decoder->algorithm->info, frames, error) : PC_OK;
}

pc_status pc_decode(pc_decoder *decoder, const pc_frames *frames, pc_error *error) {
    size_t count = 0;
    const pc_status status = pc_check_frames(decoder, frames, &count, error);
    for (size_t index = 0; status == PC_OK && index < count; index++)
        pc_decode_frame(decoder, frames, index);
    return status;
}
