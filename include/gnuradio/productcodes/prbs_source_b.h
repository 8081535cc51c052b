/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef GNURADIO_PRODUCTCODES_PRBS_SOURCE_B_H
#define GNURADIO_PRODUCTCODES_PRBS_SOURCE_B_H

#include <gnuradio/productcodes/api.h>
#include <gnuradio/sync_block.h>

namespace gr::productcodes {

/* The sequence of x^31 + x^28 + 1, one bit per byte. The seed chooses where it starts. */
class PRODUCTCODES_API prbs_source_b : public gr::sync_block {
public:
    using sptr = std::shared_ptr<prbs_source_b>;
    static sptr make(uint64_t seed = 0);

protected:
    using gr::sync_block::sync_block;
};

} // namespace gr::productcodes

#endif
