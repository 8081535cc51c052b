/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <gnuradio/productcodes/llr_demapper.h>

#include "noise_level_impl.h"
extern "C" {
#include "signal/llr.h"
}

#include <volk/volk.h>

namespace gr::productcodes {
namespace {

int bits_per_symbol(size_t points) {
    for (int bits = 1; bits <= PC_MAX_SYMBOL_BITS; ++bits)
        if (points == size_t{1} << bits)
            return bits;
    throw std::invalid_argument(
        fmt::format("a constellation must have 2, 4, 8, ... or {} points; got {}",
                    1 << PC_MAX_SYMBOL_BITS, points));
}

template <typename T>
class llr_demapper_impl final : public noise_level_impl<llr_demapper<T>> {
public:
    llr_demapper_impl(const std::vector<T> &points, double ebn0_db, double rate)
        : noise_level_impl<llr_demapper<T>>("llr_demapper", io_signature::make(1, 1, sizeof(T)),
                                            io_signature::make(1, 1, sizeof(float)),
                                            bits_per_symbol(points.size())),
          d_bits(bits_per_symbol(points.size())) {
        double energy = 0;
        for (const T &point : points) {
            d_points.push_back({std::real(point), std::imag(point)});
            energy += std::norm(point) / static_cast<double>(points.size());
        }
        if (!std::isnormal(energy))
            throw std::invalid_argument("a constellation's points must be finite, and not all 0");
        this->set_level(ebn0_db, rate, energy / d_bits);
    }

    int work(int items, gr_vector_const_void_star &inputs, gr_vector_void_star &outputs) override {
        demap(static_cast<const T *>(inputs[0]), items / d_bits, static_cast<float *>(outputs[0]));
        return items;
    }

private:
    void demap(const gr_complex *symbols, int count, float *llrs) {
        const pc_constellation constellation{d_points.data(), d_bits};
        pc_demap(&constellation, this->sigma(), reinterpret_cast<const pc_point *>(symbols), count,
                 llrs);
    }

    void demap(const float *symbols, int count, float *llrs) {
        if (d_bits == 1 && d_points[0].re == -d_points[1].re) {
            const double scale = 2 * d_points[1].re / std::pow(this->sigma(), 2);
            volk_32f_s32f_multiply_32f(llrs, symbols, static_cast<float>(scale), count);
        } else {
            d_widened.assign(symbols, symbols + count);
            demap(d_widened.data(), count, llrs);
        }
    }

    const int d_bits;
    std::vector<pc_point> d_points;
    std::vector<gr_complex> d_widened;
};

} // namespace

template <typename T>
typename llr_demapper<T>::sptr llr_demapper<T>::make(const std::vector<T> &points, double ebn0_db,
                                                     double rate) {
    return gnuradio::make_block_sptr<llr_demapper_impl<T>>(points, ebn0_db, rate);
}

template class llr_demapper<float>;
template class llr_demapper<gr_complex>;

} // namespace gr::productcodes
