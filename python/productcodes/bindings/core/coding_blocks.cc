/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "bindings.h"

#include <gnuradio/productcodes/encoder_bb.h>
#include <gnuradio/productcodes/fec.h>
#include <gnuradio/productcodes/pdu_decoder.h>
#include <gnuradio/productcodes/pdu_encoder.h>
#include <gnuradio/productcodes/stream_decoder.h>

namespace gr::productcodes::bindings {
namespace {

void bind_decoding_block(py::module_ &module) {
    block_class<decoding_block, gr::block>(module, "decoding_block",
                                           "What the stream and PDU decoders share.")
        .def("iterations", &decoding_block::iterations)
        .def("set_iterations", &decoding_block::set_iterations, "iterations"_a)
        .def("frames", &decoding_block::frames)
        .def("failed_frames", &decoding_block::failed_frames)
        .def("bits_changed", &decoding_block::bits_changed)
        .def("erasures", &decoding_block::erasures)
        .def("mean_iterations", &decoding_block::mean_iterations)
        .def("reset", &decoding_block::reset);
}

template <typename Block>
void bind_stream_decoder(py::module_ &module, const char *name, const char *help) {
    block_class<Block, decoding_block>(module, name, help)
        .def(py::init(&Block::make), "decoder"_a, "threads"_a = 1)
        .def("leftover", &Block::leftover, "Items at the end that were too few for a frame.");
}

void bind_pdu_blocks(py::module_ &module) {
    block_class<pdu_encoder, gr::block>(module, "pdu_encoder", "Encodes each PDU into one frame.")
        .def(py::init(&pdu_encoder::make), "code"_a, "packed"_a = true)
        .def("frames", &pdu_encoder::frames)
        .def("dropped", &pdu_encoder::dropped);
    block_class<pdu_decoder, decoding_block>(module, "pdu_decoder", "Decodes PDUs of one frame.")
        .def(py::init(&pdu_decoder::make), "decoder"_a, "packed"_a = true, "pass_failed"_a = true)
        .def("dropped", &pdu_decoder::dropped);
}

/* gnuradio.fec registers the result's type. It is slow to import, so that waits until needed. */
template <auto make, typename Argument>
auto fec_definition(const Argument &argument) {
    py::module_::import("gnuradio.fec");
    return make(argument);
}

} // namespace

void bind_coding_blocks(py::module_ &module) {
    block_class<encoder_bb, gr::block>(module, "encoder_bb", "Encodes a stream of bits.")
        .def(py::init(&encoder_bb::make), "code"_a)
        .def("frames", &encoder_bb::frames)
        .def("padding_bits", &encoder_bb::padding_bits, "Zeros that filled the last frame.");
    bind_decoding_block(module);
    bind_stream_decoder<decoder_fb>(module, "decoder_fb", "Decodes soft bits; positive means 1.");
    bind_stream_decoder<decoder_bb>(module, "decoder_bb", "Decodes bits, one per byte.");
    bind_pdu_blocks(module);
    module.def("fec_encoder", &fec_definition<fec_encoder, code>, "code"_a,
               "An encoder definition for one block of GNU Radio's FEC API.");
    module.def("fec_decoder", &fec_definition<fec_decoder, decoder>, "decoder"_a,
               "A decoder definition for one block of GNU Radio's FEC API.");
}

} // namespace gr::productcodes::bindings
