/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef GNURADIO_PRODUCTCODES_PDU_ENCODER_H
#define GNURADIO_PRODUCTCODES_PDU_ENCODER_H

#include <gnuradio/block.h>
#include <gnuradio/productcodes/code.h>

namespace gr::productcodes {

/* Encodes each PDU into one frame of n bits, one per byte. It takes up to k / 8 bytes, MSB first,
 * or up to k bits if not `packed`. Zeros fill the frame; "padding_bits" in the metadata counts
 * them. */
class PRODUCTCODES_API pdu_encoder : public gr::block {
public:
    using sptr = std::shared_ptr<pdu_encoder>;
    static sptr make(const code &code, bool packed = true);

    virtual uint64_t frames() const = 0;
    /* Malformed and oversized messages. */
    virtual uint64_t dropped() const = 0;

protected:
    using gr::block::block;
};

} // namespace gr::productcodes

#endif
