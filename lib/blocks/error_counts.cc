/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <gnuradio/productcodes/ber_sink_b.h>

#include <spdlog/fmt/fmt.h>

namespace gr::productcodes {

double error_counts::ber() const {
    return static_cast<double>(bit_errors) / static_cast<double>(bits());
}

double error_counts::fer() const {
    return static_cast<double>(frame_errors) / static_cast<double>(frames);
}

limits error_counts::ber_limits() const {
    return productcodes::ber_limits(frames, frame_errors, bit_errors, squared_bit_errors,
                                    frame_bits, confidence);
}

limits error_counts::fer_limits() const {
    return productcodes::fer_limits(frames, frame_errors, confidence);
}

std::string error_counts::summary() const {
    if (frames == 0)
        return skipped_frames > 0 ? "no lock on the PRBS" : "no frames";
    const auto [lower, upper] = ber_limits();
    if (bit_errors == 0)
        return fmt::format("BER < {:.1e}, no error in {} frames", upper, frames);
    return fmt::format("BER {:.2e} ({:.1e} to {:.1e}), {} of {} frames wrong", ber(), lower, upper,
                       frame_errors, frames);
}

} // namespace gr::productcodes
