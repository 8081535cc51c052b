/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "simulator.h"

#include <algorithm>
#include <atomic>
#include <future>

namespace gr::productcodes::bindings {
namespace {

/* Threads take this many bits at a time: enough to hide the cost of asking. */
constexpr size_t bits_per_turn = 1 << 17;

counts tally(const pc_sim_outcome *outcomes, size_t count, size_t error_limit) {
    counts total{};
    auto &[frames, frame_errors, bit_errors, squares, iterations, undetected] = total;
    for (; frames < count && frame_errors < error_limit; ++frames) {
        const pc_sim_outcome &outcome = outcomes[frames];
        const uint64_t errors = outcome.bit_errors;
        frame_errors += errors > 0;
        bit_errors += errors;
        squares += errors * errors;
        iterations += outcome.iterations;
        undetected += errors > 0 && outcome.ok;
    }
    return total;
}

} // namespace

simulator::simulator(const decoder &decoder, int threads) : d_code(decoder.code()) {
    for (int i = 0; i < std::max(threads, 1); ++i) {
        pc_sim *sim = nullptr;
        call_or_throw(pc_sim_create, decoder.get(), &sim);
        d_sims.emplace_back(sim, pc_sim_destroy);
    }
}

simulator::simulator(const code &code, int threads) : d_code(code) {
    for (int i = 0; i < std::max(threads, 1); ++i) {
        pc_sim *sim = nullptr;
        call_or_throw(pc_sim_create_uncoded, d_code.get(), &sim);
        d_sims.emplace_back(sim, pc_sim_destroy);
    }
}

counts simulator::run(const pc_sim_point &point, uint64_t first_frame, size_t count,
                      size_t error_limit) {
    std::vector<pc_sim_outcome> outcomes(count);
    const size_t turn =
        std::max<size_t>(std::min(bits_per_turn / d_code.n(), count / (4 * d_sims.size())), 1);
    std::atomic<size_t> taken{0}, errors{0};

    // Turns are taken in order and always finished, so the frames that are done have no gaps.
    const auto work = [&](pc_sim *sim) {
        while (errors < error_limit) {
            const size_t start = taken.fetch_add(turn);
            if (start >= count)
                return;
            const size_t length = std::min(turn, count - start);
            pc_sim_outcome *const done = &outcomes[start];
            call_or_throw(pc_sim_run, sim, &point, first_frame + start, done, length);
            errors += std::count_if(done, done + length,
                                    [](const auto &outcome) { return outcome.bit_errors > 0; });
        }
    };
    std::vector<std::future<void>> helpers;
    for (size_t i = 1; i < std::min(d_sims.size(), count); ++i)
        helpers.push_back(std::async(std::launch::async, work, d_sims[i].get()));
    work(d_sims[0].get());
    for (std::future<void> &helper : helpers)
        helper.get();
    return tally(outcomes.data(), std::min<size_t>(taken, count), error_limit);
}

} // namespace gr::productcodes::bindings
