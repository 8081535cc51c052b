/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <gnuradio/productcodes/stream_decoder.h>

#include "bit_check.h"
#include "decoding_block_impl.h"
#include "frame_block.h"

#include <atomic>

namespace gr::productcodes {
namespace {

io_signature::sptr decoder_inputs(const decoder &decoder, int item_size) {
    const pc_algorithm_info &algorithm = decoder.algorithm();
    if (algorithm.input == PC_INPUT_SOFT && item_size == 1)
        throw std::invalid_argument(std::string(algorithm.name) +
                                    " needs soft input: use decoder_fb, with floats");
    return algorithm.input == PC_INPUT_GENIE ? io_signature::makev(2, 2, {item_size, 1})
                                             : io_signature::make(1, 1, item_size);
}

/* One thread needs a few frames a call to hide the scheduler's cost, and more of those that are
 * quick to read. Several threads wait for the slowest at the end of each call, so each needs
 * enough work for that wait to be small. */
size_t frames_per_call(size_t frame_bytes, size_t threads) {
    const size_t per_megabyte = (size_t{1} << 20) / frame_bytes;
    return threads == 1 ? std::clamp<size_t>(per_megabyte, 4, 16)
                        : threads * std::max<size_t>(per_megabyte, 16);
}

/* A parity bit maps to the last message bit before it. */
uint64_t message_position(const pc_code_info &code, uint64_t bit) {
    const uint64_t column = std::min<uint64_t>(bit % code.row.n, code.row.k - 1);
    return std::min<uint64_t>(bit / code.row.n * code.row.k + column, code.k - 1);
}

template <typename T>
class stream_decoder_impl final : public frame_block<decoding_block_impl<stream_decoder<T>>> {
    using base = frame_block<decoding_block_impl<stream_decoder<T>>>;

public:
    stream_decoder_impl(const decoder &decoder, int threads)
        : base("product_decoder", decoder_inputs(decoder, sizeof(T)), io_signature::make(1, 1, 1),
               decoder, threads),
          d_info(this->d_code.info()), d_last_limit(this->iterations()) {
        this->set_frames(d_info.n, d_info.k, frames_per_call(d_info.n * sizeof(T), threads));
    }

    uint64_t leftover() const override { return d_leftover; }

    bool start() override {
        d_leftover = 0;
        d_source_id = this->alias_pmt();
        return base::start();
    }

    bool stop() override {
        if (d_leftover > 0)
            this->d_logger->warn("the stream ended {} items into a frame of {}, which is not "
                                 "decoded",
                                 leftover(), d_info.n);
        return base::stop();
    }

    void forecast(int noutput_items, gr_vector_int &required) override {
        base::forecast(noutput_items, required);
        d_leftover = this->tail().value_or(0);
    }

    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &inputs, gr_vector_void_star &outputs) override {
        d_status.resize(this->frames_ready(noutput_items, ninput_items));
        pc_frames frames{};
        frames.length = d_status.size() * d_info.n;
        frames.message = static_cast<uint8_t *>(outputs[0]);
        frames.message_length = d_status.size() * d_info.k;
        frames.status = d_status.data();
        frames.status_length = d_status.size();
        if constexpr (std::is_same_v<T, float>) {
            frames.soft = static_cast<const float *>(inputs[0]);
        } else {
            frames.bits = static_cast<const uint8_t *>(inputs[0]);
            d_bit_check.inspect(frames.bits, frames.length, *this->d_logger);
        }
        if (inputs.size() > 1)
            frames.sent = static_cast<const uint8_t *>(inputs[1]);

        add_own_tags(this->decode(frames));
        this->forward_tags(frames.length,
                           [this](uint64_t bit) { return message_position(d_info, bit); });
        this->consume_each(static_cast<int>(frames.length));
        return static_cast<int>(frames.message_length);
    }

private:
    void add_own_tags(int limit) {
        uint64_t offset = this->nitems_written(0);
        if (std::exchange(d_last_limit, limit) != limit)
            this->add_item_tag(0, offset, keys::max_iterations, pmt::from_long(limit), d_source_id);
        for (const pc_frame_status &status : d_status) {
            this->add_item_tag(0, offset, keys::decoder_status, status_dict(status), d_source_id);
            offset += d_info.k;
        }
    }

    const pc_code_info &d_info;
    int d_last_limit;
    pmt::pmt_t d_source_id;
    std::vector<pc_frame_status> d_status;
    bit_check d_bit_check;
    std::atomic<uint64_t> d_leftover = 0;
};

} // namespace

template <typename T>
typename stream_decoder<T>::sptr stream_decoder<T>::make(const decoder &decoder, int threads) {
    return gnuradio::make_block_sptr<stream_decoder_impl<T>>(decoder, threads);
}

template class stream_decoder<float>;
template class stream_decoder<uint8_t>;

} // namespace gr::productcodes
