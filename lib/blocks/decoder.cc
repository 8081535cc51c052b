/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <gnuradio/productcodes/decoder.h>

namespace gr::productcodes {

decoder::decoder(productcodes::code code, const std::string &algorithm, option_map options)
    : d_code(std::move(code)), d_given(std::move(options)) {
    std::vector<pc_option> list;
    for (const auto &[name, values] : d_given)
        list.push_back({name.c_str(), values.data(), values.size()});
    pc_decoder *created = nullptr;
    call_or_throw(pc_decoder_create, d_code.get(), algorithm.c_str(), list.data(), list.size(),
                  &created);
    d_decoder.reset(created);
}

decoder::decoder(const decoder &other) : d_code(other.d_code), d_given(other.d_given) {
    pc_decoder *created = nullptr;
    call_or_throw(pc_decoder_derive, other.get(), nullptr, size_t{0}, &created);
    d_decoder.reset(created);
}

decoder &decoder::operator=(decoder other) noexcept {
    std::swap(d_code, other.d_code);
    std::swap(d_given, other.d_given);
    std::swap(d_decoder, other.d_decoder);
    std::swap(d_busy, other.d_busy);
    return *this;
}

std::vector<double> decoder::option(const std::string &name) const {
    pc_option option;
    call_or_throw(pc_decoder_option, get(), name.c_str(), &option);
    return {option.values, option.values + option.count};
}

decoder decoder::replace(option_map options) const {
    options.insert(d_given.begin(), d_given.end());
    return {d_code, algorithm().name, std::move(options)};
}

void decoder::decode(const pc_frames &frames) {
    const std::lock_guard lock(*d_busy);
    call_or_throw(pc_decode, get(), &frames);
}

} // namespace gr::productcodes
