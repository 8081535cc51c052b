/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef GNURADIO_PRODUCTCODES_AWGN_CHANNEL_H
#define GNURADIO_PRODUCTCODES_AWGN_CHANNEL_H

#include <gnuradio/productcodes/noise_level_block.h>
#include <gnuradio/sync_block.h>

namespace gr::productcodes {

/* Adds white Gaussian noise. The first sample at each level is tagged "ebn0_db". */
template <typename T>
class PRODUCTCODES_API awgn_channel : public noise_level_block<gr::sync_block> {
public:
    using sptr = std::shared_ptr<awgn_channel>;
    /* `symbol_energy` is the mean, over symbols, of the sum of their samples' squares. */
    static sptr make(double ebn0_db, double rate = 1, int bits_per_symbol = 1,
                     double symbol_energy = 1, uint64_t seed = 0);

protected:
    using noise_level_block::noise_level_block;
};

using awgn_channel_ff = awgn_channel<float>;
using awgn_channel_cc = awgn_channel<gr_complex>;

} // namespace gr::productcodes

#endif
