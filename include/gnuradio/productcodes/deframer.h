/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef GNURADIO_PRODUCTCODES_DEFRAMER_H
#define GNURADIO_PRODUCTCODES_DEFRAMER_H

#include <gnuradio/productcodes/decoder.h>
#include <gnuradio/sync_block.h>

namespace gr::productcodes {

struct link_statistics {
    uint64_t frames = 0;         /* found */
    uint64_t packets = 0;        /* delivered */
    uint64_t damaged = 0;        /* found, but unusable after decoding */
    uint64_t missed = 0;         /* never found, going by the sequence numbers */
    double channel_ber = 0;      /* before decoding */
    double frame_error_rate = 0; /* after decoding: damaged and missed, of found and missed */
};

/* Decodes a frame synchroniser's LLRs. Payloads with a right CRC go to the port "pdus", and a
 * dictionary for every frame goes to "status". Any message on "reset" clears the statistics. */
class PRODUCTCODES_API deframer : virtual public gr::sync_block {
public:
    using sptr = std::shared_ptr<deframer>;
    static sptr make(const decoder &decoder);

    virtual link_statistics statistics() const = 0;
    virtual void reset() = 0;
};

} // namespace gr::productcodes

#endif
