/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Two-sided confidence limits for measured error rates. */
#ifndef GNURADIO_PRODUCTCODES_CONFIDENCE_H
#define GNURADIO_PRODUCTCODES_CONFIDENCE_H

#include <gnuradio/productcodes/api.h>

#include <utility>

namespace gr::productcodes {

/* Lower and upper limit. */
using limits = std::pair<double, double>;

/* Clopper and Pearson's exact limits. */
PRODUCTCODES_API limits fer_limits(uint64_t frames, uint64_t frame_errors,
                                   double confidence = 0.95);

/* Limits that allow for errors coming in bursts: frames are independent, their bits need not be.
 * `squared_bit_errors` is the sum over the frames of the square of each one's bit errors.
 * With no errors, the upper limit supposes sqrt(bits_per_frame) errors in a frame that fails. */
PRODUCTCODES_API limits ber_limits(uint64_t frames, uint64_t frame_errors, uint64_t bit_errors,
                                   double squared_bit_errors, uint64_t bits_per_frame,
                                   double confidence = 0.95);

} // namespace gr::productcodes

#endif
