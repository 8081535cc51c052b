/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The soft bits of a frame to a checked packet. */
#include "link/packet.h"
#include "support/error.h"

#include <math.h>
#include <stdlib.h>

struct pc_deframer {
    pc_decoder *decoder;
    pc_link_format format;
    size_t message_bits;
    uint8_t *message;
    uint8_t *bytes;
    pc_frame_status *statuses;
};

pc_status pc_deframer_create(const pc_decoder *decoder, pc_deframer **deframer, pc_error *error) {
    const pc_algorithm_info *algorithm = pc_decoder_algorithm(decoder);
    if (algorithm->input == PC_INPUT_GENIE)
        return pc_invalid(error, "decoder '%s' must be told what was sent, so no link can use it",
                          algorithm->name);
    const pc_code *code = pc_decoder_code(decoder);
    pc_link_format format; /* the sizes used here are the same for any modulation */
    pc_status status = pc_link_describe(code, PC_LINK_BPSK, &format, error);
    if (status != PC_OK)
        return status;
    pc_deframer *self = malloc(sizeof *self);
    if (!self)
        return pc_no_memory(error);
    const size_t message_bits = format.codewords * pc_code_describe(code)->k;
    *self = (pc_deframer){.format = format,
                          .message_bits = message_bits,
                          .message = malloc(message_bits),
                          .bytes = malloc(message_bits / 8),
                          .statuses = calloc(format.codewords, sizeof(pc_frame_status))};
    status = self->message && self->bytes && self->statuses
                 ? pc_decoder_derive(decoder, NULL, 0, &self->decoder, error)
                 : pc_no_memory(error);
    if (status == PC_OK)
        *deframer = self;
    else
        pc_deframer_destroy(self);
    return status;
}

void pc_deframer_destroy(pc_deframer *deframer) {
    if (!deframer)
        return;
    if (deframer->decoder)
        pc_decoder_destroy(deframer->decoder);
    free(deframer->message);
    free(deframer->bytes);
    free(deframer->statuses);
    free(deframer);
}

static void pack(const uint8_t *bits, uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        unsigned byte = 0;
        for (size_t bit = 0; bit < 8; bit++)
            byte = byte << 1 | bits[8 * i + bit];
        bytes[i] = (uint8_t)byte;
    }
}

/* A bit with a true LLR of L is wrong with probability 1 / (1 + exp |L|). */
static double expected_errors(const float *llrs, size_t length) {
    double errors = 0;
    for (size_t i = 0; i < length; i++)
        errors += isnan(llrs[i]) ? 0.5F : 1 / (1 + expf(fabsf(llrs[i])));
    return errors;
}

pc_status pc_deframer_read(pc_deframer *deframer, const float *llrs, size_t length,
                           pc_reception *reception, pc_error *error) {
    const pc_link_format *format = &deframer->format;
    if (length != format->coded_bits)
        return pc_invalid(error, "a frame has %zu soft bits, not %zu", format->coded_bits, length);
    const pc_frames frames = {.soft = llrs,
                              .length = length,
                              .message = deframer->message,
                              .message_length = deframer->message_bits,
                              .status = deframer->statuses,
                              .status_length = format->codewords};
    const pc_status status = pc_decode(deframer->decoder, &frames, error);
    if (status != PC_OK)
        return status;

    const size_t size = deframer->message_bits / 8;
    pack(deframer->message, deframer->bytes, size);
    reception->verdict = pc_packet_parse(deframer->bytes, size, &reception->packet);
    reception->iterations = 0;
    double errors = 0;
    for (size_t i = 0; i < format->codewords; i++) {
        errors += deframer->statuses[i].bits_changed;
        if (deframer->statuses[i].iterations > reception->iterations)
            reception->iterations = deframer->statuses[i].iterations;
    }
    if (reception->verdict == PC_PACKET_DAMAGED)
        errors = expected_errors(llrs, length);
    reception->channel_ber = errors / (double)length;
    return PC_OK;
}
