// SPDX-License-Identifier: GPL-3.0-or-later
// The link's parsers on seeded random input, and the refusals of its C API.
#include "link_properties.h"
#include "support.h"

namespace {

using namespace link_properties;

Bytes random_bytes(std::mt19937 &random, size_t count) {
    Bytes bytes(count);
    for (uint8_t &byte : bytes)
        byte = random();
    return bytes;
}

// A header whose every field is at or near the edge of what is allowed.
struct Header {
    uint8_t version, kind;
    uint32_t length;

    Header(std::mt19937 &random, uint32_t room) : version(random() % 3), kind(random() % 3) {
        const uint32_t lengths[] = {0, 1, room, room + 1, UINT32_MAX, 1U << 31, uint32_t(random())};
        length = lengths[random() % std::size(lengths)];
    }
    bool is_valid(uint32_t room) const {
        return version == 1 && kind < 2 && length <= (kind == 0 ? room : 0);
    }
    void write(Bytes &bytes) const {
        bytes[0] = version;
        bytes[1] = kind;
        for (int i = 0; i < 4; i++)
            bytes[6 + i] = length >> (24 - 8 * i);
    }
};

class test_link : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(test_link);
    CPPUNIT_TEST(the_crc_has_the_published_check_value);
    CPPUNIT_TEST(only_valid_headers_with_a_right_crc_are_accepted);
    CPPUNIT_TEST(bytes_too_few_for_a_header_are_refused);
    CPPUNIT_TEST(any_signal_delivers_only_what_was_sent);
    CPPUNIT_TEST(wrong_lengths_are_refused);
    CPPUNIT_TEST_SUITE_END();

    void the_crc_has_the_published_check_value() {
        const Bytes digits{'1', '2', '3', '4', '5', '6', '7', '8', '9'};
        CPPUNIT_ASSERT_EQUAL(0xCBF43926U, pc_crc32(digits.data(), digits.size()));
    }

    void only_valid_headers_with_a_right_crc_are_accepted() {
        std::mt19937 random(1);
        for (int trial = 0; trial < 20000; trial++) {
            const uint32_t room = random() % 100;
            const Header header(random, room);
            Bytes bytes = random_bytes(random, PC_PACKET_HEADER + room);
            header.write(bytes);
            bytes = with_crc(bytes);
            CPPUNIT_ASSERT_EQUAL(header.is_valid(room), check_packet(bytes));
            const size_t bit = random() % (8 * bytes.size());
            bytes[bit / 8] ^= 1 << bit % 8;
            CPPUNIT_ASSERT(!check_packet(bytes));
        }
    }

    void bytes_too_few_for_a_header_are_refused() {
        for (size_t size = 0; size < PC_PACKET_HEADER; size++) {
            CPPUNIT_ASSERT(!check_packet(Bytes(size, 1)));
            CPPUNIT_ASSERT(!check_packet(with_crc(Bytes(size, 1))));
        }
    }

    void any_signal_delivers_only_what_was_sent() {
        std::mt19937 random(2);
        int packets = 0;
        for (int trial = 0; trial < 300; trial++)
            packets += check_signal(random_bytes(random, random() % 100));
        CPPUNIT_ASSERT_GREATER(100, packets);
    }

    void wrong_lengths_are_refused() {
        const Code code("72,64");
        const auto framer = create(pc_framer_create, pc_framer_destroy, code.get(), PC_LINK_BPSK);
        const Bytes payload(499);
        Symbols symbols(5632);
        pc_error error;
        const auto build = [&](size_t bytes, size_t length) {
            const pc_packet packet{0, false, payload.data(), bytes};
            check(pc_framer_build(framer.get(), &packet, symbols.data(), length, &error), error);
        };
        build(498, 5632);
        assert_contains(refusal([&] { build(499, 5632); }), "0 to 498");
        assert_contains(refusal([&] { build(498, 5631); }), "5632 symbols");

        const auto deframer =
            create(pc_deframer_create, pc_deframer_destroy, Decoder(code, "tpd").get());
        const Soft llrs(5183);
        pc_reception reception;
        CPPUNIT_ASSERT_EQUAL(PC_INVALID, pc_deframer_read(deframer.get(), llrs.data(), llrs.size(),
                                                          &reception, &error));
        assert_contains(error.message, "5184 soft bits");
    }
};
CPPUNIT_TEST_SUITE_REGISTRATION(test_link);

} // namespace
