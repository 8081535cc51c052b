// SPDX-License-Identifier: GPL-3.0-or-later
// Each SIMD kernel against its reference, and whole decoders on every level.
#include <productcodes/simd.h>

#include "probes.h"
#include "support.h"

namespace {

class test_kernels : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(test_kernels);
    CPPUNIT_TEST(every_kernel_matches_its_reference);
    CPPUNIT_TEST(every_level_decodes_alike);
    CPPUNIT_TEST(the_environment_forces_the_level);
    CPPUNIT_TEST_SUITE_END();

    void every_kernel_matches_its_reference() {
        for (size_t i = 0; pc_simd_level(i); i++) {
            const char *wrong = first_wrong_kernel(pc_simd_level(i));
            CPPUNIT_ASSERT_MESSAGE(wrong ? wrong : "", !wrong);
        }
    }

    void every_level_decodes_alike() {
        for (const char *name : {"256,239", "63,45x300,291"}) {
            const Code portable(name, {0, 0, "portable"});
            for (const double ebn0_db : {3.0, 3.9, 4.7}) {
                const Frames frames = noisy_frames(portable, ebn0_db, 2, 4);
                for (const std::string &algorithm : algorithm_names()) {
                    const Result expected = Decoder(portable, algorithm).decode(frames);
                    for (size_t i = 1; pc_simd_level(i); i++) {
                        const Code code(name, {0, 0, pc_simd_level(i)});
                        CPPUNIT_ASSERT(code.encode(frames.message) == frames.sent);
                        CPPUNIT_ASSERT_MESSAGE(algorithm,
                                               Decoder(code, algorithm).decode(frames) == expected);
                    }
                }
            }
        }
    }

    void the_environment_forces_the_level() {
        setenv("PRODUCTCODES_SIMD", "portable", 1);
        CPPUNIT_ASSERT_EQUAL(std::string("portable"), std::string(Code("7,4")->simd));
        setenv("PRODUCTCODES_SIMD", "mmx", 1);
        const std::string message = refusal([] { Code{"7,4"}; });
        unsetenv("PRODUCTCODES_SIMD");
        assert_contains(message, "PRODUCTCODES_SIMD 'mmx'");
    }
};
CPPUNIT_TEST_SUITE_REGISTRATION(test_kernels);

} // namespace
