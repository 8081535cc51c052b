/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef PC_BLOCKS_FRAME_BLOCK_H
#define PC_BLOCKS_FRAME_BLOCK_H

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

#include <algorithm>
#include <optional>

namespace gr::productcodes {

/* Scheduling for a block that turns whole frames into whole frames: it is called as soon as one
 * frame is in, and has buffers for many. */
template <typename Base>
class frame_block : public Base {
public:
    /* The scheduler sizes buffers by the output multiple, after this call and before start(). */
    bool check_topology(int /*inputs*/, int /*outputs*/) override {
        this->set_relative_rate(d_output_frame, d_input_frame);
        this->set_output_multiple(d_output_frame * d_batch);
        return true;
    }

    bool start() override {
        this->set_output_multiple(d_output_frame);
        // A sink waits until its input times its rate reaches 1, which a last frame may not.
        if (this->detail()->sink_p())
            this->set_relative_rate(1, 1);
        return Base::start();
    }

    void forecast(int /*noutput_items*/, gr_vector_int &required) override {
        std::fill(required.begin(), required.end(), d_input_frame + history_items());
    }

protected:
    using Base::Base;

    /* One call can get up to `batch` frames. */
    void set_frames(size_t input_frame, size_t output_frame, size_t batch) {
        constexpr size_t most_items = size_t{1} << 24;
        d_input_frame = static_cast<int>(input_frame);
        d_output_frame = static_cast<int>(output_frame);
        d_batch = static_cast<int>(
            std::clamp<size_t>(most_items / std::max(input_frame, output_frame), 1, batch));
        this->set_relative_rate(d_output_frame, d_input_frame);
        this->set_output_multiple(d_output_frame);
        this->set_tag_propagation_policy(gr::block::TPP_DONT);
    }

    size_t frames_ready(int noutput_items, const gr_vector_int &ninput_items) const {
        const int items = *std::min_element(ninput_items.begin(), ninput_items.end());
        return std::min((items - history_items()) / d_input_frame, noutput_items / d_output_frame);
    }

    /* Once an input has ended with less than a frame left: how many items that is. */
    std::optional<int> tail() const {
        const block_detail_sptr detail = this->detail();
        for (int port = 0; port < detail->ninputs(); ++port) {
            const buffer_reader_sptr input = detail->input(port);
            const gr::thread::scoped_lock lock(*input->mutex());
            const int items = input->items_available() - history_items();
            if (input->done() && items < d_input_frame)
                return items;
        }
        return std::nullopt;
    }

    /* Passes on the tags of `items` inputs. `place` maps a position within an input frame to one
     * within the output frame. */
    template <typename Place>
    void forward_tags(size_t items, Place place) {
        const uint64_t read = this->nitems_read(0);
        this->get_tags_in_range(d_tags, 0, read, read + items);
        for (tag_t &tag : d_tags) {
            const uint64_t position = tag.offset - read;
            tag.offset = this->nitems_written(0) + position / d_input_frame * d_output_frame +
                         place(position % d_input_frame);
            this->add_item_tag(0, tag);
        }
    }

private:
    int history_items() const { return static_cast<int>(this->history()) - 1; }

    int d_input_frame = 1;
    int d_output_frame = 1;
    int d_batch = 1;
    std::vector<tag_t> d_tags;
};

} // namespace gr::productcodes

#endif
