/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <gnuradio/productcodes/deframer.h>
#include <gnuradio/productcodes/frame_synchroniser.h>
#include <gnuradio/productcodes/framer.h>
#include <gnuradio/productcodes/link_format.h>
#include <gnuradio/productcodes/symbol_synchroniser.h>

#include "blanker.h"

#include <pybind11/pybind11.h>

namespace py = pybind11;
using namespace py::literals;
using namespace gr::productcodes;

namespace {

template <typename Block, typename... Bases>
using block_class = py::class_<Block, Bases..., gr::block, gr::basic_block, std::shared_ptr<Block>>;

void bind_values(py::module_ &module) {
    py::class_<link_format>(module, "link_format", "The sizes of a frame of the radio link.")
        .def(py::init<const code &, const std::string &>(), "code"_a, "modulation"_a = "bpsk")
        .def_readonly("max_payload", &link_format::max_payload, "Bytes.")
        .def_readonly("codewords", &link_format::codewords)
        .def_readonly("coded_bits", &link_format::coded_bits)
        .def_readonly("symbols", &link_format::symbols, "Sync word and pilots included.")
        .def_property_readonly(
            "bits_per_symbol",
            [](const link_format &format) { return static_cast<int>(format.modulation); })
        .def_property_readonly("rate", &link_format::rate, "Payload bits per symbol.")
        .def("__repr__",
             [](const link_format &format) {
                 return py::str("<{} bytes in {} symbols>")
                     .format(format.max_payload, format.symbols);
             })
        .attr("tail_symbols") = int{PC_LINK_TAIL_SYMBOLS};

    py::class_<link_statistics>(module, "link_statistics", "Totals since the last reset.")
        .def_readonly("frames", &link_statistics::frames, "Found.")
        .def_readonly("packets", &link_statistics::packets, "Delivered.")
        .def_readonly("damaged", &link_statistics::damaged, "Found, but unusable after decoding.")
        .def_readonly("missed", &link_statistics::missed, "Never found.")
        .def_readonly("channel_ber", &link_statistics::channel_ber, "Before decoding.")
        .def_readonly("frame_error_rate", &link_statistics::frame_error_rate, "After decoding.");
}

void bind_blocks(py::module_ &module) {
    block_class<framer, gr::sync_block>(module, "framer", "PDUs to frames of symbols.")
        .def(py::init(&framer::make), "code"_a, "modulation"_a = "bpsk", "continuous"_a = false)
        .def("finish", &framer::finish, "Ends the stream after the PDUs posted so far.")
        .def("packets", &framer::packets)
        .def("dropped", &framer::dropped);

    block_class<blanker, gr::sync_block>(module, "blanker", "Zeroes impulses and NaN.")
        .def(py::init([] { return gnuradio::make_block_sptr<blanker>(); }));

    block_class<symbol_synchroniser>(module, "symbol_synchroniser",
                                     "A matched filter's output to one sample per symbol.")
        .def(py::init(&symbol_synchroniser::make), "samples_per_symbol"_a = 4);

    block_class<frame_synchroniser>(module, "frame_synchroniser", "Symbols to frames of LLRs.")
        .def(py::init(&frame_synchroniser::make), "code"_a, "modulation"_a = "bpsk")
        .def("locked", &frame_synchroniser::locked)
        .def("esn0_db", &frame_synchroniser::esn0_db)
        .def("ebn0_db", &frame_synchroniser::ebn0_db)
        .def("frequency_offset", &frame_synchroniser::frequency_offset);

    block_class<deframer, gr::sync_block>(module, "deframer", "Frames of LLRs to checked PDUs.")
        .def(py::init(&deframer::make), "decoder"_a)
        .def("statistics", &deframer::statistics)
        .def("reset", &deframer::reset);
}

} // namespace

PYBIND11_MODULE(_link_native, module) {
    py::module_::import("gnuradio.gr");
    bind_values(module);
    bind_blocks(module);
}
