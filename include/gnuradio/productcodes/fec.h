/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Definitions for the deployments of GNU Radio's FEC API. Make one for each block. */
#ifndef GNURADIO_PRODUCTCODES_FEC_H
#define GNURADIO_PRODUCTCODES_FEC_H

#include <gnuradio/fec/generic_decoder.h>
#include <gnuradio/fec/generic_encoder.h>
#include <gnuradio/productcodes/decoder.h>

namespace gr::productcodes {

PRODUCTCODES_API fec::generic_encoder::sptr fec_encoder(const code &code);
PRODUCTCODES_API fec::generic_decoder::sptr fec_decoder(const decoder &decoder);

} // namespace gr::productcodes

#endif
