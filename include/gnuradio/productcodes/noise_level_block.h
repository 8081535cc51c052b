/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef GNURADIO_PRODUCTCODES_NOISE_LEVEL_BLOCK_H
#define GNURADIO_PRODUCTCODES_NOISE_LEVEL_BLOCK_H

#include <gnuradio/productcodes/api.h>

namespace gr::productcodes {

/* What the channel and the demapper share. Any thread may call these while the flowgraph runs. */
template <typename Base>
class PRODUCTCODES_API noise_level_block : public Base {
public:
    virtual double ebn0_db() const = 0;
    virtual void set_ebn0_db(double ebn0_db) = 0;
    virtual double rate() const = 0;
    virtual void set_rate(double rate) = 0;
    /* The standard deviation of the noise in each real dimension. */
    virtual double sigma() const = 0;

protected:
    using Base::Base;
};

} // namespace gr::productcodes

#endif
