/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What every C++ header of the module needs. */
#ifndef GNURADIO_PRODUCTCODES_API_H
#define GNURADIO_PRODUCTCODES_API_H

#include <productcodes/status.h>

#include <new>
#include <stdexcept>

#define PRODUCTCODES_API __attribute__((visibility("default")))

namespace gr::productcodes {

/* Calls a C function whose last parameter is a pc_error, and throws if it fails:
 * std::invalid_argument, which Python sees as ValueError, or std::bad_alloc. */
template <typename Function, typename... Arguments>
void call_or_throw(Function function, Arguments... arguments) {
    pc_error error;
    const pc_status status = function(arguments..., &error);
    if (status == PC_NO_MEMORY)
        throw std::bad_alloc();
    if (status != PC_OK)
        throw std::invalid_argument(error.message);
}

} // namespace gr::productcodes

#endif
