/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef PC_BLOCKS_DROP_LOG_H
#define PC_BLOCKS_DROP_LOG_H

#include <gnuradio/logger.h>

#include <atomic>
#include <chrono>

namespace gr::productcodes {

/* Counts dropped packets and explains the first few, and after that one a second. */
class drop_log {
public:
    uint64_t count() const { return d_count; }

    void add(const std::string &reason, gr::logger &logger) {
        const uint64_t count = ++d_count;
        const auto now = std::chrono::steady_clock::now();
        if (count > 20 && now < d_quiet_until)
            return;
        logger.warn("dropped a packet ({} so far): {}", count, reason);
        d_quiet_until = now + std::chrono::seconds(1);
    }

private:
    std::atomic<uint64_t> d_count = 0;
    std::chrono::steady_clock::time_point d_quiet_until;
};

} // namespace gr::productcodes

#endif
