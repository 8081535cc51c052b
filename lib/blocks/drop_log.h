/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef PC_BLOCKS_DROP_LOG_H
#define PC_BLOCKS_DROP_LOG_H

#include <gnuradio/logger.h>

#include <atomic>

namespace gr::productcodes {

/* Counts dropped packets and explains them, without flooding the log. */
class drop_log {
public:
    uint64_t count() const { return d_count; }

    void add(const std::string &reason, gr::logger &logger) {
        const uint64_t count = ++d_count;
        if (count <= 10 || count % 1000 == 0 || reason != d_last_reason)
            logger.warn("dropped a packet ({} so far): {}", count, reason);
        d_last_reason = reason;
    }

private:
    std::atomic<uint64_t> d_count = 0;
    std::string d_last_reason;
};

} // namespace gr::productcodes

#endif
