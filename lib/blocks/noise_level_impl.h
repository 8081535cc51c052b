/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef PC_BLOCKS_NOISE_LEVEL_IMPL_H
#define PC_BLOCKS_NOISE_LEVEL_IMPL_H

#include <productcodes/capacity.h>

#include <spdlog/fmt/fmt.h>

#include <atomic>
#include <cmath>
#include <stdexcept>

namespace gr::productcodes {

/* The Eb/N0 and code rate of a block, which may change while it runs. */
template <typename Interface>
class noise_level_impl : public Interface {
public:
    double ebn0_db() const final { return d_ebn0_db; }
    double rate() const final { return d_rate; }
    double sigma() const final { return sigma_at(d_ebn0_db); }

    void set_ebn0_db(double ebn0_db) final {
        if (!(std::abs(ebn0_db) <= 200))
            throw std::invalid_argument(
                fmt::format("ebn0_db must be from -200 to 200; got {}", ebn0_db));
        d_ebn0_db = ebn0_db;
    }

    void set_rate(double rate) final {
        if (!(rate > 0 && rate <= 1))
            throw std::invalid_argument(
                fmt::format("rate must be above 0 and at most 1, such as code.rate; got {}", rate));
        d_rate = rate;
    }

protected:
    using Interface::Interface;

    void set_level(double ebn0_db, double rate, double energy_per_coded_bit) {
        set_ebn0_db(ebn0_db);
        set_rate(rate);
        d_amplitude = std::sqrt(energy_per_coded_bit);
    }

    double sigma_at(double ebn0_db) const { return d_amplitude * pc_noise_sigma(ebn0_db, d_rate); }

private:
    std::atomic<double> d_ebn0_db = 0;
    std::atomic<double> d_rate = 1;
    double d_amplitude = 1;
};

} // namespace gr::productcodes

#endif
