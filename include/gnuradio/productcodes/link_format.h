/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef GNURADIO_PRODUCTCODES_LINK_FORMAT_H
#define GNURADIO_PRODUCTCODES_LINK_FORMAT_H

#include <gnuradio/productcodes/code.h>
#include <productcodes/link.h>

namespace gr::productcodes {

/* The sizes of a frame of the radio link. */
struct PRODUCTCODES_API link_format : pc_link_format {
    /* The modulation is "bpsk" or "qpsk". */
    link_format(const code &code, const std::string &modulation_name);

    /* Payload bits per symbol in a full frame: Es/N0 over Eb/N0, with all overhead counted. */
    double rate() const;
};

} // namespace gr::productcodes

#endif
