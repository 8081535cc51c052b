// SPDX-License-Identifier: GPL-3.0-or-later
// The libFuzzer target that scripts/fuzz-link builds.
#include "link_properties.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    using namespace link_properties;
    const Bytes bytes(data, data + size);
    check_packet(bytes);
    check_packet(with_crc(bytes));
    // A signal takes a thousand times as long as a packet, so most inputs are spared it.
    if (size > 0 && bytes[0] >= 0xFC)
        check_signal(bytes);
    return 0;
}
