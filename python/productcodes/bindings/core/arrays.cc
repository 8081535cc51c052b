/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "arrays.h"

#include <gnuradio/productcodes/bits.h>

#include <string_view>

namespace gr::productcodes::bindings {

py::array real_array(const py::object &values) {
    py::array array = py::array::ensure(values);
    if (!array || std::string_view("biuf").find(array.dtype().kind()) == std::string_view::npos)
        throw py::value_error("expected an array of real numbers: bits, or float soft bits");
    return array;
}

contiguous<uint8_t> bit_array(const py::array &values) {
    if (!values.dtype().is(py::dtype::of<uint8_t>())) {
        const py::object valid = values.attr("__eq__")(0) | values.attr("__eq__")(1);
        if (!valid.attr("all")().cast<bool>())
            throw py::value_error("bits must be 0 or 1: unpack bytes with numpy.unpackbits, and "
                                  "give soft bits to a decoder as floats");
        return values;
    }
    contiguous<uint8_t> bits = values;
    if (!are_bits(bits.data(), bits.size()) &&
        PyErr_WarnEx(PyExc_RuntimeWarning,
                     "the input looks like packed bytes, and only the lowest bit of each is "
                     "used: unpack them with numpy.unpackbits",
                     1) != 0)
        throw py::error_already_set();
    return bits;
}

std::vector<py::ssize_t> output_shape(const py::array &input, frame_shape from, frame_shape to) {
    std::vector<py::ssize_t> shape(input.shape(), input.shape() + input.ndim());
    const size_t axes = shape.size();
    if (axes >= 1 && shape.back() % from.size() == 0) {
        shape.back() = shape.back() / from.size() * to.size();
    } else if (axes >= 2 && shape[axes - 2] == from.rows && shape.back() == from.columns) {
        shape[axes - 2] = to.rows;
        shape.back() = to.columns;
    } else {
        throw py::value_error(
            py::str("expected whole frames: a length that is a multiple of {}, or arrays of "
                    "{} x {}; got shape {}")
                .format(from.size(), from.rows, from.columns, input.attr("shape")));
    }
    return shape;
}

} // namespace gr::productcodes::bindings
