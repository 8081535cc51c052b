/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "frame_sampler.h"

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace py = pybind11;
using namespace py::literals;
using namespace gr::productcodes;

PYBIND11_MODULE(_sampler_native, module) {
    py::module_::import("gnuradio.gr");

    py::class_<sampled_frame>(module, "sampled_frame")
        .def_readonly("number", &sampled_frame::number)
        .def_readonly("ebn0_db", &sampled_frame::ebn0_db)
        .def("stream", [](const sampled_frame &self, size_t port) {
            return py::bytes(self.streams.at(port));
        });

    py::class_<frame_sampler, gr::block, std::shared_ptr<frame_sampler>>(module, "frame_sampler")
        .def(py::init([](size_t frame_items, const std::vector<int> &item_sizes, size_t capacity) {
                 return gnuradio::make_block_sptr<frame_sampler>(frame_items, item_sizes, capacity);
             }),
             "frame_items"_a, "item_sizes"_a, "capacity"_a)
        .def("take", &frame_sampler::take)
        .def("ebn0_db", &frame_sampler::ebn0_db);
}
