/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <gnuradio/blocks/pack_k_bits.h>
#include <gnuradio/productcodes/pdu_decoder.h>

#include "decoding_block_impl.h"
#include "pdu_block.h"

namespace gr::productcodes {
namespace {

class pdu_decoder_impl final : public pdu_block<decoding_block_impl<pdu_decoder>> {
public:
    pdu_decoder_impl(const decoder &decoder, bool packed, bool pass_failed)
        : pdu_block("pdu_decoder", without_genie(decoder), 1), d_packed(packed),
          d_pass_failed(pass_failed) {}

private:
    void convert(const pmt::pmt_t &metadata, const pmt::pmt_t &data) override {
        if (!pmt::is_f32vector(data) && !pmt::is_u8vector(data))
            throw std::invalid_argument("its data must be a vector of floats or of bits");
        if (pmt::length(data) != d_code.n())
            throw std::invalid_argument(
                fmt::format("it has {} items, but a frame has {}", pmt::length(data), d_code.n()));
        const size_t payload_bits = d_code.k() - padding_of(metadata);

        std::vector<uint8_t> message(d_code.k());
        const pc_frame_status status = decode_frame(data, message);
        message.resize(payload_bits);
        if (status.ok || d_pass_failed)
            send(pmt::dict_update(pmt::dict_delete(metadata, keys::padding_bits),
                                  status_dict(status)),
                 d_packed ? pack(message) : message);
    }

    pc_frame_status decode_frame(const pmt::pmt_t &data, std::vector<uint8_t> &message) {
        pc_frame_status status{};
        pc_frames frame{nullptr,        nullptr,        nullptr, d_code.n(),
                        message.data(), message.size(), &status, 1};
        std::vector<uint8_t> bits;
        if (pmt::is_f32vector(data))
            frame.soft = pmt::f32vector_elements(data, frame.length);
        else
            frame.bits = (bits = bits_of(data)).data();
        decode(frame);
        return status;
    }

    size_t padding_of(const pmt::pmt_t &metadata) const {
        const pmt::pmt_t padding = pmt::dict_ref(metadata, keys::padding_bits, pmt::from_long(0));
        const bool valid =
            pmt::is_uint64(padding) || (pmt::is_integer(padding) && pmt::to_long(padding) >= 0);
        if (!valid || pmt::to_uint64(padding) > d_code.k())
            throw std::invalid_argument(
                fmt::format("padding_bits must be an integer from 0 to {}", d_code.k()));
        return pmt::to_uint64(padding);
    }

    static std::vector<uint8_t> pack(const std::vector<uint8_t> &bits) {
        std::vector<uint8_t> bytes(bits.size() / 8);
        blocks::kernel::pack_k_bits(8).pack(bytes.data(), bits.data(),
                                            static_cast<int>(bytes.size()));
        return bytes;
    }

    const bool d_packed;
    const bool d_pass_failed;
};

} // namespace

pdu_decoder::sptr pdu_decoder::make(const decoder &decoder, bool packed, bool pass_failed) {
    return gnuradio::make_block_sptr<pdu_decoder_impl>(decoder, packed, pass_failed);
}

} // namespace gr::productcodes
