// SPDX-License-Identifier: GPL-3.0-or-later
// A libFuzzer target, which scripts/fuzz-link builds.
#include "link_properties.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    using namespace link_properties;
    const Bytes bytes(data, data + size);
    check_packet(bytes);
    check_packet(with_crc(bytes));
    return 0;
}
