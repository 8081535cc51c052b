/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the link's blocks share. */
#ifndef PC_BLOCKS_LINK_SUPPORT_H
#define PC_BLOCKS_LINK_SUPPORT_H

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>
#include <gnuradio/io_signature.h>
#include <gnuradio/productcodes/api.h>
#include <productcodes/link_sync.h>

#include <algorithm>
#include <array>
#include <memory>

namespace gr::productcodes::link {

constexpr const char *sync_tag = "frame_sync";

template <typename Object>
using owner = std::unique_ptr<Object, void (*)(Object *)>;

template <typename Object, typename Create, typename... Arguments>
owner<Object> create(Create make, void (*destroy)(Object *), Arguments... arguments) {
    Object *object = nullptr;
    call_or_throw(make, arguments..., &object);
    return {object, destroy};
}

inline pmt::pmt_t with(pmt::pmt_t dictionary,
                       std::initializer_list<std::pair<const char *, pmt::pmt_t>> entries) {
    for (const auto &[key, value] : entries)
        dictionary = pmt::dict_add(dictionary, pmt::mp(key), value);
    return dictionary;
}

/* Copies as much as fits of what is left of `source`, and advances both counts. */
template <typename Item>
void pour(const Item *source, size_t length, size_t &read, void *target, size_t capacity,
          size_t &written) {
    const size_t count = std::min(length - read, capacity - written);
    std::copy_n(source + read, count, static_cast<Item *>(target) + written);
    read += count;
    written += count;
}

/* A synchroniser's input: the block's stream and, if that ends, the zeros that flush it. */
template <typename Sync, size_t (*write)(Sync *, const pc_complex *, size_t)>
class feeder {
public:
    feeder(gr::block &block, Sync *sync, size_t delay)
        : d_block(block), d_sync(sync), d_delay(delay), d_zeros_left(delay) {}

    /* For forecast(): the block must run without input to empty itself. */
    int required() const { return d_starved && !reader().done() ? 1 : 0; }

    void begin(const void *items, int count) {
        d_items = static_cast<const pc_complex *>(items);
        d_count = count;
        d_used = 0;
        d_starved = false;
    }

    /* Writes some input, or returns false if there is none. */
    bool feed() {
        static constexpr std::array<pc_complex, 256> zeros{};
        if (d_used < d_count) {
            d_used += write(d_sync, d_items + d_used, d_count - d_used);
            d_zeros_left = d_delay;
        } else if (d_zeros_left > 0 && stream_ended()) {
            d_zeros_left -= write(d_sync, zeros.data(), std::min(d_zeros_left, zeros.size()));
        } else {
            d_starved = true;
        }
        return !d_starved;
    }

    /* Consumes what was fed, and returns whether nothing more will ever come out. */
    bool end() {
        const bool flushed = d_starved && d_zeros_left == 0 && stream_ended();
        d_block.consume_each(static_cast<int>(d_used));
        return flushed;
    }

private:
    gr::buffer_reader &reader() const { return *d_block.detail()->input(0); }

    bool stream_ended() const {
        const gr::thread::scoped_lock lock(*reader().mutex());
        return reader().done() && static_cast<size_t>(reader().items_available()) == d_used;
    }

    gr::block &d_block;
    Sync *d_sync;
    const size_t d_delay;
    size_t d_zeros_left;
    const pc_complex *d_items = nullptr;
    size_t d_count = 0, d_used = 0;
    bool d_starved = true;
};

} // namespace gr::productcodes::link

#endif
