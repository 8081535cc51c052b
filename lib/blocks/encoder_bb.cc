/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <gnuradio/productcodes/encoder_bb.h>

#include "bit_check.h"
#include "frame_block.h"
#include "keys.h"

#include <atomic>

namespace gr::productcodes {
namespace {

class encoder_bb_impl final : public frame_block<encoder_bb> {
public:
    explicit encoder_bb_impl(code code)
        : frame_block("product_encoder", io_signature::make(1, 1, 1), io_signature::make(1, 1, 1)),
          d_code(std::move(code)) {
        set_frames(d_code.k(), d_code.n(), 4);
    }

    uint64_t frames() const override { return d_frames; }
    uint64_t padding_bits() const override { return d_padding_bits; }

    bool start() override {
        d_padding_bits = 0;
        return frame_block::start();
    }

    void forecast(int noutput_items, gr_vector_int &required) override {
        frame_block::forecast(noutput_items, required);
        if (const int items = tail().value_or(0); items > 0)
            required[0] = items;
    }

    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &inputs, gr_vector_void_star &outputs) override {
        if (d_padding_bits > 0)
            return WORK_DONE;
        const auto *in = static_cast<const uint8_t *>(inputs[0]);
        auto *out = static_cast<uint8_t *>(outputs[0]);
        const size_t whole = frames_ready(noutput_items, ninput_items);
        const size_t frames = std::max<size_t>(whole, 1);
        const size_t taken = whole > 0 ? whole * d_code.k() : ninput_items[0];

        d_bit_check.inspect(in, taken, *d_logger);
        if (whole > 0)
            d_code.encode(in, taken, out, frames * d_code.n());
        else
            encode_padded({in, in + taken}, out);
        forward_tags(taken, [&info = d_code.info()](uint64_t bit) {
            return bit / info.row.k * info.row.n + bit % info.row.k;
        });
        d_frames += frames;
        consume_each(static_cast<int>(taken));
        return static_cast<int>(frames * d_code.n());
    }

private:
    void encode_padded(std::vector<uint8_t> message, uint8_t *out) {
        d_padding_bits = d_code.k() - message.size();
        message.resize(d_code.k());
        d_code.encode(message.data(), message.size(), out, d_code.n());
        add_item_tag(0, nitems_written(0), keys::padding_bits,
                     pmt::from_long(static_cast<long>(d_padding_bits)), alias_pmt());
    }

    const code d_code;
    bit_check d_bit_check;
    std::atomic<uint64_t> d_frames = 0;
    std::atomic<uint64_t> d_padding_bits = 0;
};

} // namespace

encoder_bb::sptr encoder_bb::make(const code &code) {
    return gnuradio::make_block_sptr<encoder_bb_impl>(code);
}

} // namespace gr::productcodes
