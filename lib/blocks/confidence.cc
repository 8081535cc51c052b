/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <gnuradio/productcodes/confidence.h>

#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>

#include <algorithm>
#include <cmath>

namespace gr::productcodes {
namespace {

double tail_probability(double confidence) {
    if (!(confidence > 0 && confidence < 1))
        throw std::invalid_argument("confidence must be above 0 and below 1, such as 0.95");
    return (1 - confidence) / 2;
}

/* The counts need not be whole. */
limits clopper_pearson(double trials, double errors, double tail) {
    const double right = trials - errors;
    return {errors > 0 ? boost::math::ibeta_inv(errors, right + 1, tail) : 0.0,
            right > 0 ? boost::math::ibetac_inv(errors + 1, right, tail) : 1.0};
}

/* The variance of the total of bit errors. Few frames estimate it poorly, so it is widened as
 * Student's t would be, though never beyond that of rare bursts of the sizes seen. */
double variance_of_total(double frames, double errors, double squared_errors, double tail) {
    if (frames < 2)
        return squared_errors;
    const double widening =
        quantile(boost::math::students_t(frames - 1), tail) / quantile(boost::math::normal(), tail);
    const double variance = (squared_errors - errors * errors / frames) * frames / (frames - 1);
    return std::min(variance * widening * widening, squared_errors);
}

} // namespace

limits fer_limits(uint64_t frames, uint64_t frame_errors, double confidence) {
    if (frame_errors > frames)
        throw std::invalid_argument("frame_errors must be from 0 to frames");
    return clopper_pearson(static_cast<double>(frames), static_cast<double>(frame_errors),
                           tail_probability(confidence));
}

/* Korn and Graubard's method for clustered samples: binomial limits, with the counts divided by
 * the factor by which bursts raise the variance. */
limits ber_limits(uint64_t frames, uint64_t frame_errors, uint64_t bit_errors,
                  double squared_bit_errors, uint64_t bits_per_frame, double confidence) {
    const auto frame_size = static_cast<double>(bits_per_frame);
    const auto errors = static_cast<double>(bit_errors);
    const double highest_fer = fer_limits(frames, frame_errors, confidence).second;
    if (bits_per_frame == 0)
        throw std::invalid_argument("bits_per_frame must be at least 1");
    if (bit_errors < frame_errors || errors > static_cast<double>(frame_errors) * frame_size)
        throw std::invalid_argument(
            "bit_errors must be from frame_errors to frame_errors * bits_per_frame");
    if (!(squared_bit_errors >= errors) || std::isinf(squared_bit_errors))
        throw std::invalid_argument("squared_bit_errors must be finite and at least bit_errors");
    if (frames == 0)
        return {0.0, 1.0};
    if (bit_errors == 0)
        return {0.0, highest_fer / std::sqrt(frame_size)};

    const double tail = tail_probability(confidence);
    const double bits = static_cast<double>(frames) * frame_size;
    const double variance =
        variance_of_total(static_cast<double>(frames), errors, squared_bit_errors, tail);
    const double binomial_variance = errors * (1 - errors / bits);
    const double seen = binomial_variance > 0 ? variance / binomial_variance : frame_size;
    // A few bursts seldom include the large ones. The allowance keeps the stated coverage when
    // their sizes are geometrically distributed.
    const double allowance = 1 + 3 / static_cast<double>(frame_errors);
    const double burst = std::clamp(1 + (seen - 1) * allowance, 1.0, frame_size);
    return clopper_pearson(bits / burst, errors / burst, tail);
}

} // namespace gr::productcodes
