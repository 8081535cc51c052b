/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef GNURADIO_PRODUCTCODES_SYMBOL_SYNCHRONISER_H
#define GNURADIO_PRODUCTCODES_SYMBOL_SYNCHRONISER_H

#include <gnuradio/block.h>
#include <gnuradio/productcodes/api.h>

namespace gr::productcodes {

/* Takes one sample per symbol from a matched filter's output, and removes any DC offset. */
class PRODUCTCODES_API symbol_synchroniser : virtual public gr::block {
public:
    using sptr = std::shared_ptr<symbol_synchroniser>;
    static sptr make(int samples_per_symbol = 4);
};

} // namespace gr::productcodes

#endif
