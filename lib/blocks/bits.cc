/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <gnuradio/productcodes/bits.h>

#include <functional>
#include <numeric>

namespace gr::productcodes {

bool are_bits(const uint8_t *bytes, size_t length) {
    return std::accumulate(bytes, bytes + length, uint8_t{0}, std::bit_or<uint8_t>()) <= 1;
}

} // namespace gr::productcodes
