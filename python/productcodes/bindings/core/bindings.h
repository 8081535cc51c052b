/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef PC_BINDINGS_CORE_BINDINGS_H
#define PC_BINDINGS_CORE_BINDINGS_H

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace py = pybind11;

namespace gr::productcodes::bindings {

using namespace py::literals;

template <typename Block, typename Base>
using block_class = py::class_<Block, Base, std::shared_ptr<Block>>;

void bind_code(py::module_ &module);
void bind_algorithms(py::module_ &module);
void bind_decoder(py::module_ &module);
void bind_confidence(py::module_ &module);
void bind_coding_blocks(py::module_ &module);
void bind_channel_blocks(py::module_ &module);
void bind_ber_blocks(py::module_ &module);

} // namespace gr::productcodes::bindings

#endif
