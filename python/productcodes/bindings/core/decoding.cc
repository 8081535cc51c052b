/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoding.h"
#include "arrays.h"

#include <productcodes/observer.h>

namespace gr::productcodes::bindings {
namespace {

struct result {
    py::array bits, ok, iterations, bits_changed, erasures;
};

struct snapshot {
    uint32_t step;
    py::object bits, reliability, row_states, column_states;
};

template <typename Out, typename Field>
py::array status_column(const std::vector<pc_frame_status> &status, Field pc_frame_status::*field) {
    py::array_t<Out> column(static_cast<py::ssize_t>(status.size()));
    std::transform(status.begin(), status.end(), column.mutable_data(), std::mem_fn(field));
    return std::move(column);
}

result decode(decoder &self, const py::object &received, const py::object &sent) {
    const pc_code_info &info = self.code().info();
    const py::array input = real_array(received);
    contiguous<uint8_t> message(output_shape(input, codeword_shape(info), message_shape(info)));
    std::vector<pc_frame_status> status(input.size() / info.n);

    pc_frames frames{};
    contiguous<float> soft;
    contiguous<uint8_t> bits;
    contiguous<uint8_t> codewords;
    if (input.dtype().kind() == 'f')
        frames.soft = (soft = input).data();
    else
        frames.bits = (bits = bit_array(input)).data();
    if (!sent.is_none()) {
        frames.sent = (codewords = bit_array(real_array(sent))).data();
        if (codewords.size() != input.size())
            throw py::value_error(py::str("sent must be as long as the input, {} bits; got {}")
                                      .format(input.size(), codewords.size()));
    }
    frames.length = input.size();
    frames.message = message.mutable_data();
    frames.message_length = message.size();
    frames.status = status.data();
    frames.status_length = status.size();
    if (!status.empty()) {
        const py::gil_scoped_release release;
        self.decode(frames);
    }
    return {message, status_column<bool>(status, &pc_frame_status::ok),
            status_column<int64_t>(status, &pc_frame_status::iterations),
            status_column<int64_t>(status, &pc_frame_status::bits_changed),
            status_column<int64_t>(status, &pc_frame_status::erasures)};
}

/* Copies snapshots for Python. An exception must not unwind through C, so it is kept for later. */
struct recorder {
    frame_shape shape;
    std::vector<snapshot> snapshots{};
    std::exception_ptr failure{};

    void add(const pc_snapshot &seen) {
        const std::vector<py::ssize_t> array{shape.rows, shape.columns};
        snapshots.push_back(
            {seen.step, py::array(array, seen.bits),
             seen.reliability ? py::object(py::array(array, seen.reliability)) : py::none(),
             py::array(shape.rows, seen.row_states), py::array(shape.columns, seen.column_states)});
    }

    static void observe(void *context, const pc_snapshot *seen) {
        const py::gil_scoped_acquire acquire;
        auto *self = static_cast<recorder *>(context);
        try {
            self->add(*seen);
        } catch (...) {
            self->failure = std::current_exception();
        }
    }
};

std::vector<snapshot> trace(const decoder &self, const py::object &frame, const py::object &sent) {
    recorder record{codeword_shape(self.code().info())};
    const py::array input = real_array(frame);
    if (input.size() != record.shape.size())
        throw py::value_error(py::str("trace takes one frame of {} values; got {}")
                                  .format(record.shape.size(), input.size()));
    decoder observed = self;
    call_or_throw(pc_decoder_observe, observed.get(), &recorder::observe, &record);
    decode(observed, input, sent);
    if (record.failure)
        std::rethrow_exception(record.failure);
    return std::move(record.snapshots);
}

} // namespace

void bind_decoding(py::module_ &module, py::class_<decoder> &decoder_class) {
    py::class_<result>(module, "result", "The decoded bits, and one status entry per frame.")
        .def_readonly("bits", &result::bits)
        .def_readonly("ok", &result::ok)
        .def_readonly("iterations", &result::iterations)
        .def_readonly("bits_changed", &result::bits_changed)
        .def_readonly("erasures", &result::erasures)
        .def(py::pickle(
            [](const result &self) {
                return py::make_tuple(self.bits, self.ok, self.iterations, self.bits_changed,
                                      self.erasures);
            },
            [](const py::tuple &state) {
                return result{state[0], state[1], state[2], state[3], state[4]};
            }))
        .def("__repr__", [](const result &self) {
            return py::str("<result: {} of {} frames decoded>")
                .format(self.ok.attr("sum")(), self.ok.size());
        });

    py::class_<snapshot> snapshot_class(module, "snapshot", "The array after a half iteration.");
    snapshot_class.def_readonly("step", &snapshot::step)
        .def_readonly("bits", &snapshot::bits)
        .def_readonly("reliability", &snapshot::reliability)
        .def_readonly("row_states", &snapshot::row_states)
        .def_readonly("column_states", &snapshot::column_states);
    snapshot_class.attr("VALID") = int{PC_WORD_VALID};
    snapshot_class.attr("FAILED") = int{PC_WORD_FAILED};
    snapshot_class.attr("ANCHOR") = int{PC_WORD_ANCHOR};
    snapshot_class.attr("FROZEN") = int{PC_WORD_FROZEN};

    decoder_class
        .def("decode", &decode, "received"_a, "sent"_a = py::none(),
             "Decodes whole frames of floats (positive means 1) or of bits.\n\n"
             "A genie-aided algorithm also needs the codewords that were sent.")
        .def("trace", &trace, "frame"_a, "sent"_a = py::none(),
             "Decodes one frame, and returns a snapshot of its input and of each half iteration.");
}

} // namespace gr::productcodes::bindings
