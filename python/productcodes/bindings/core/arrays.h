/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turning what a caller passes into arrays of whole frames. */
#ifndef PC_BINDINGS_CORE_ARRAYS_H
#define PC_BINDINGS_CORE_ARRAYS_H

#include "bindings.h"

#include <productcodes/code.h>

namespace gr::productcodes::bindings {

template <typename T>
using contiguous = py::array_t<T, py::array::c_style | py::array::forcecast>;

struct frame_shape {
    py::ssize_t rows, columns;
    py::ssize_t size() const { return rows * columns; }
};

inline frame_shape message_shape(const pc_code_info &code) {
    return {code.column.k, code.row.k};
}
inline frame_shape codeword_shape(const pc_code_info &code) {
    return {code.column.n, code.row.n};
}

/* Takes any array or sequence of real numbers. */
py::array real_array(const py::object &values);

/* Warns of packed bytes, and refuses other values than 0 and 1. */
contiguous<uint8_t> bit_array(const py::array &values);

/* The shape of `input` with each frame of shape `from` replaced by one of shape `to`. */
std::vector<py::ssize_t> output_shape(const py::array &input, frame_shape from, frame_shape to);

} // namespace gr::productcodes::bindings

#endif
