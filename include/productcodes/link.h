/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The radio link's frames: packets to symbols, and soft bits back to packets.
 * docs/link-format.md defines the format; link_sync.h finds the frames in a received signal. */
#ifndef PRODUCTCODES_LINK_H
#define PRODUCTCODES_LINK_H

#include <productcodes/decoder.h>

enum {
    PC_LINK_VERSION = 1,
    /* Silent symbols after a burst, which push its last frame through a receiver's filters. */
    PC_LINK_TAIL_SYMBOLS = 1536
};

typedef struct pc_complex {
    float re, im;
} pc_complex;

/* The value is the number of bits per symbol. */
typedef enum pc_link_modulation { PC_LINK_BPSK = 1, PC_LINK_QPSK = 2 } pc_link_modulation;

/* `name` is "bpsk" or "qpsk", in either case. */
PC_API pc_status pc_link_modulation_named(const char *name, pc_link_modulation *modulation,
                                          pc_error *error);

/* The sizes of one frame. */
typedef struct pc_link_format {
    pc_link_modulation modulation;
    size_t max_payload; /* bytes */
    size_t codewords;   /* one, or several of a small code */
    size_t coded_bits;
    size_t symbols; /* sync word and pilots included */
} pc_link_format;

PC_API pc_status pc_link_describe(const pc_code *code, pc_link_modulation modulation,
                                  pc_link_format *format, pc_error *error);

typedef struct pc_packet {
    uint32_t sequence;
    bool idle; /* it only keeps the receiver locked, and has no payload */
    const uint8_t *payload;
    size_t length;
} pc_packet;

/* One thread at a time may use a framer. Its code must outlive it. */
typedef struct pc_framer pc_framer;

PC_API pc_status pc_framer_create(const pc_code *code, pc_link_modulation modulation,
                                  pc_framer **framer, pc_error *error);
PC_API void pc_framer_destroy(pc_framer *framer);

/* Writes one frame: `length` is the format's `symbols`. Each symbol has unit energy. */
PC_API pc_status pc_framer_build(pc_framer *framer, const pc_packet *packet, pc_complex *symbols,
                                 size_t length, pc_error *error);

typedef enum pc_packet_verdict {
    PC_PACKET_GOOD,
    PC_PACKET_DAMAGED,    /* its CRC is wrong */
    PC_PACKET_UNSUPPORTED /* its CRC is right, but its header is not one of this version */
} pc_packet_verdict;

typedef struct pc_reception {
    pc_packet_verdict verdict;
    pc_packet packet;    /* all zero unless good; its payload lasts until the next call */
    double channel_ber;  /* before decoding: counted, or if damaged, estimated from the LLRs */
    uint32_t iterations; /* the most that a codeword took */
} pc_reception;

/* One thread at a time may use a deframer. It copies the decoder; the code must outlive it. */
typedef struct pc_deframer pc_deframer;

PC_API pc_status pc_deframer_create(const pc_decoder *decoder, pc_deframer **deframer,
                                    pc_error *error);
PC_API void pc_deframer_destroy(pc_deframer *deframer);

/* Decodes and checks one frame: `length` is the format's `coded_bits`. */
PC_API pc_status pc_deframer_read(pc_deframer *deframer, const float *llrs, size_t length,
                                  pc_reception *reception, pc_error *error);

#endif
