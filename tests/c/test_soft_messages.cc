// SPDX-License-Identifier: GPL-3.0-or-later
// The decoders that exchange LLRs. Each half iteration is redone from its input by a search through
// all codewords, in floating point.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "probes.h"
#include "support.h"

namespace {

using Llrs = std::vector<double>;
constexpr double STEP = 1.0 / 16; // of the fixed-point LLRs

struct Candidate {
    Bits bits;
    double cost;
};

// One word's input.
struct Word {
    Word(const pc_component_info &component, Llrs llrs)
        : component(component), input(std::move(llrs)), order(input.size()) {
        std::iota(order.begin(), order.end(), 0);
        // The search does not tell the very reliable bits apart.
        const auto key = [&](int i) { return std::min(std::abs(input[i]), 255 * STEP); };
        std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });
    }

    bool flips(const Bits &bits, int position) const {
        return bits[position] != (input[position] > 0);
    }

    double cost(const Bits &bits) const {
        double sum = 0;
        for (int i = 0; i < component.n; i++)
            sum += flips(bits, i) * std::abs(input[i]);
        return sum;
    }

    int flips_outside(const Bits &bits, int weakest) const {
        return std::count_if(order.begin() + weakest, order.end(),
                             [&](int i) { return flips(bits, i); });
    }

    // Cheapest first.
    std::vector<Candidate> list(const std::function<bool(const Bits &)> &wanted) const {
        static std::map<std::pair<int, int>, std::vector<Bits>> books;
        std::vector<Bits> &book = books[{component.n, component.k}];
        if (book.empty())
            book = all_codewords(component);
        std::vector<Candidate> found;
        for (const Bits &bits : book)
            if (wanted(bits))
                found.push_back({bits, cost(bits)});
        std::sort(found.begin(), found.end(), [](auto &a, auto &b) { return a.cost < b.cost; });
        return found;
    }

    std::vector<Candidate> chase_list(int test_bits) const {
        return list(
            [&](const Bits &bits) { return flips_outside(bits, test_bits) <= component.t; });
    }

    void assert_decision(const Bits &decision, const std::vector<Candidate> &list) const {
        CPPUNIT_ASSERT_EQUAL(list.empty() ? 0 : list[0].cost, cost(decision));
        CPPUNIT_ASSERT(list.empty() || std::any_of(list.begin(), list.end(), [&](auto &each) {
                           return each.bits == decision;
                       }));
    }

    pc_component_info component;
    Llrs input;
    std::vector<int> order; // weakest first
};

struct Half {
    std::vector<Word> words;
    std::vector<Bits> decisions;
    std::vector<Llrs> extrinsics; // empty if decoding stopped here
};

void each_half(const std::string &algorithm, Options options,
               const std::function<void(const Decoder &, const Half &)> &test) {
    options.insert({{"iterations", {3}}, {"closing_iterations", {0}}, {"true_llrs", {1}}});
    int updates = 0;
    for (const char *name : {"16,11x16,7", "15,5x12,8", "34,9x20,10", "26,5x36,11"}) {
        const Code code(name);
        const Decoder decoder(code, algorithm, options);
        for (unsigned seed = 0; seed < 6; seed++) {
            std::vector<Bits> bits;
            std::vector<Llrs> messages;
            const Result result = decoder.watch(
                noisy_frames(code, 0.5 * seed, 1, seed), [&](const pc_snapshot &snapshot) {
                    bits.emplace_back(snapshot.bits, snapshot.bits + code->n);
                    probe_messages(decoder.get(), messages.emplace_back(code->n).data());
                });
            for (size_t step = 1; step < bits.size(); step++) {
                const Words words(code, step - 1);
                const bool updated = step + 1 < bits.size() || !result.status[0].ok;
                Llrs extrinsic(code->n);
                std::transform(messages[step].begin(), messages[step].end(), messages[0].begin(),
                               extrinsic.begin(), std::minus());
                Half half;
                for (int word = 0; word < words.count; word++) {
                    half.words.emplace_back(words.component, words.get(messages[step - 1], word));
                    half.decisions.push_back(words.get(bits[step], word));
                    if (updated)
                        half.extrinsics.push_back(words.get(extrinsic, word));
                }
                test(decoder, half);
                updates += updated;
            }
        }
    }
    CPPUNIT_ASSERT(updates > 20);
}

// Pyndiah's soft output less the input; NaN for a bit with no rival.
Llrs pyndiah(const Word &word, const std::vector<Candidate> &list, const Bits &decision) {
    Llrs values(word.component.n, NAN);
    for (int i = 0; i < word.component.n; i++) {
        const auto rival = std::find_if(list.begin(), list.end(),
                                        [&](auto &each) { return each.bits[i] != decision[i]; });
        if (rival != list.end())
            values[i] = (2 * decision[i] - 1) * (rival->cost - list[0].cost) - word.input[i];
    }
    return values;
}

// In the mean, a test bit counts once, and another once for each candidate that flips it.
int share_in_mean(const Word &word, const std::vector<Candidate> &list, int test_bits,
                  int position) {
    if (std::count(word.order.begin(), word.order.begin() + test_bits, position))
        return 1;
    return std::count_if(list.begin(), list.end(),
                         [&](auto &each) { return word.flips(each.bits, position); });
}

void check_turbo(const Half &half, int test_bits, double mean, double unrivalled) {
    std::vector<std::pair<double, double>> rivalled; // before and after scaling
    double sum = 0;
    int count = 0;
    for (size_t w = 0; w < half.words.size(); w++) {
        const Word &word = half.words[w];
        const auto list = word.chase_list(test_bits);
        word.assert_decision(half.decisions[w], list);
        const Llrs values = pyndiah(word, list, half.decisions[w]);
        for (int i = 0; !half.extrinsics.empty() && i < word.component.n; i++) {
            if (std::isnan(values[i])) {
                const int vote = list.empty() ? 0 : 2 * half.decisions[w][i] - 1;
                CPPUNIT_ASSERT_DOUBLES_EQUAL(vote * unrivalled, half.extrinsics[w][i], STEP);
                continue;
            }
            rivalled.emplace_back(values[i], half.extrinsics[w][i]);
            const int share = values[i] == 0 ? 0 : share_in_mean(word, list, test_bits, i);
            sum += share * std::abs(values[i]);
            count += share;
        }
    }
    for (const auto &[value, scaled] : rivalled)
        CPPUNIT_ASSERT_DOUBLES_EQUAL(value * mean * count / sum, scaled, STEP);
}

// With the decoder's estimate of the mass that was missed: a Poisson tail in the outside odds.
Llrs covered_space(const Word &word, int test_bits) {
    const pc_component_info &component = word.component;
    const auto odds = [&](int rank) { return std::exp(-std::abs(word.input[word.order[rank]])); };
    const double shortfall = std::clamp(1.15 - 27.0 / (component.n * component.t), 0.3, 1.0);
    double term = std::ldexp(shortfall, component.k - component.n);
    double outside = 0;
    for (int rank = 0; rank < component.n; rank++)
        if (rank < test_bits)
            term *= 1 + odds(rank);
        else
            outside += odds(rank);
    outside = std::max(outside, 1e-4);
    const double of_t_flips = term * std::pow(outside, component.t) / std::tgamma(component.t + 1);
    double missed = 0;
    for (int flips = component.t + 1; flips <= component.t + 6; flips++)
        missed += term * std::pow(outside, flips) / std::tgamma(flips + 1);

    const auto list = word.chase_list(test_bits);
    Llrs values(component.n);
    for (int rank = 0; rank < component.n; rank++) {
        const int i = word.order[rank];
        double keeping = rank < test_bits ? missed / (1 + odds(rank)) : missed;
        double flipping = odds(rank) * (rank < test_bits ? keeping : missed + of_t_flips);
        for (const Candidate &candidate : list)
            (word.flips(candidate.bits, i) ? flipping : keeping) += std::exp(-candidate.cost);
        const double value = std::log(keeping / flipping) - std::abs(word.input[i]);
        values[i] = std::clamp(value, -30.0, 30.0) * (word.input[i] > 0 ? 1 : -1);
    }
    return values;
}

class test_soft_messages : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(test_soft_messages);
    CPPUNIT_TEST(generalized_minimum_distance);
    CPPUNIT_TEST(chase_pyndiah);
    CPPUNIT_TEST(soft_output_from_covered_space);
    CPPUNIT_TEST_SUITE_END();

    void generalized_minimum_distance() {
        each_half("igmdd-sr", {{"weights", {1.5}}}, [](const Decoder &, const Half &half) {
            for (size_t w = 0; w < half.words.size(); w++) {
                const Word &word = half.words[w];
                const int distance = word.component.distance;
                const auto list = word.list([&](const Bits &bits) {
                    bool within = word.flips_outside(bits, 0) <= word.component.t;
                    for (int erasures = distance - 1; erasures >= 2; erasures -= 2)
                        within |= 2 * word.flips_outside(bits, erasures) + erasures < distance;
                    return within;
                });
                word.assert_decision(half.decisions[w], list);
                for (int i = 0; !half.extrinsics.empty() && i < word.component.n; i++)
                    CPPUNIT_ASSERT_EQUAL(list.empty() ? 0 : 1.5 * (2 * half.decisions[w][i] - 1),
                                         half.extrinsics[w][i]);
            }
        });
    }

    void chase_pyndiah() {
        for (const double test_bits : {1, 4, 7})
            each_half("tpd", {{"test_bits", {test_bits}}, {"alpha", {0.4}}, {"beta", {0.7}}},
                      [&](const Decoder &decoder, const Half &half) {
                          const double mean = 0.4 * probe_mean_llr(decoder.get());
                          check_turbo(half, test_bits, mean, 0.7 * mean);
                      });
    }

    // The decoder's exp and log are straight lines between powers of two.
    void soft_output_from_covered_space() {
        for (const double test_bits : {2, 5})
            each_half("socs", {{"test_bits", {test_bits}}, {"alpha", {0.5}}},
                      [&](const Decoder &, const Half &half) {
                          for (size_t w = 0; w < half.extrinsics.size(); w++) {
                              const Llrs values = covered_space(half.words[w], test_bits);
                              for (size_t i = 0; i < values.size(); i++)
                                  CPPUNIT_ASSERT_DOUBLES_EQUAL(0.5 * values[i],
                                                               half.extrinsics[w][i], 0.25);
                          }
                      });
    }
};
CPPUNIT_TEST_SUITE_REGISTRATION(test_soft_messages);

} // namespace
