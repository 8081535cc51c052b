/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A packet to the symbols of a frame. */
#include "link/format.h"
#include "link/packet.h"
#include "link/scrambler.h"
#include "support/error.h"

#include <math.h>
#include <stdlib.h>

struct pc_framer {
    const pc_code *code;
    pc_link_format format;
    size_t message_bits;
    pc_signs *signs;
    uint8_t *bytes;
    uint8_t *message; /* zero beyond the last whole byte */
    uint8_t *coded;   /* zero beyond the last codeword, to fill the last slot */
};

pc_status pc_framer_create(const pc_code *code, pc_link_modulation modulation, pc_framer **framer,
                           pc_error *error) {
    pc_link_format format;
    const pc_status status = pc_link_describe(code, modulation, &format, error);
    if (status != PC_OK)
        return status;
    pc_framer *self = malloc(sizeof *self);
    if (!self)
        return pc_no_memory(error);
    const size_t message_bits = format.codewords * pc_code_describe(code)->k;
    *self = (pc_framer){.code = code,
                        .format = format,
                        .message_bits = message_bits,
                        .signs = pc_scrambler_create(format.symbols),
                        .bytes = malloc(message_bits / 8),
                        .message = calloc(message_bits, 1),
                        .coded = calloc(format.symbols, modulation)};
    if (!self->signs || !self->bytes || !self->message || !self->coded) {
        pc_framer_destroy(self);
        return pc_no_memory(error);
    }
    *framer = self;
    return PC_OK;
}

void pc_framer_destroy(pc_framer *framer) {
    if (!framer)
        return;
    free(framer->signs);
    free(framer->bytes);
    free(framer->message);
    free(framer->coded);
    free(framer);
}

static void modulate(const pc_framer *framer, pc_complex *symbols) {
    const bool qpsk = framer->format.modulation == PC_LINK_QPSK;
    const float amplitude = qpsk ? sqrtf(0.5F) : 1;
    const uint8_t *bit = framer->coded;
    for (size_t i = 0; i < framer->format.symbols; i++) {
        const pc_signs signs = framer->signs[i];
        int re = (int)signs.re;
        int im = qpsk ? re : 0;
        if (!pc_symbol_is_known(i)) {
            re *= 2 * *bit++ - 1;
            im = qpsk ? signs.im * (2 * *bit++ - 1) : 0;
        }
        symbols[i] = (pc_complex){amplitude * (float)re, amplitude * (float)im};
    }
}

pc_status pc_framer_build(pc_framer *framer, const pc_packet *packet, pc_complex *symbols,
                          size_t length, pc_error *error) {
    const pc_link_format *format = &framer->format;
    if (length != format->symbols)
        return pc_invalid(error, "a frame has %zu symbols, not %zu", format->symbols, length);
    const size_t limit = packet->idle ? 0 : format->max_payload;
    if (packet->length > limit)
        return pc_invalid(error, "a payload of %zu bytes does not fit: this frame holds 0 to %zu",
                          packet->length, limit);

    const size_t size = framer->message_bits / 8;
    pc_packet_write(packet, framer->bytes, size);
    for (size_t i = 0; i < 8 * size; i++)
        framer->message[i] = framer->bytes[i / 8] >> (7 - i % 8) & 1;
    const pc_status status = pc_encode(framer->code, framer->message, framer->message_bits,
                                       framer->coded, format->coded_bits, error);
    if (status == PC_OK)
        modulate(framer, symbols);
    return status;
}
