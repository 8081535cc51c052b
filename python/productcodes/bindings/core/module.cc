/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "bindings.h"

PYBIND11_MODULE(_core_native, module) {
    using namespace gr::productcodes::bindings;

    module.attr("__version__") = PRODUCTCODES_VERSION;
    bind_code(module);
    bind_algorithms(module);
    bind_decoder(module);
    bind_confidence(module);

    py::module_::import("gnuradio.gr"); // registers the base classes of blocks
    bind_coding_blocks(module);
    bind_channel_blocks(module);
    bind_ber_blocks(module);
}
