/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef PC_BINDINGS_LINK_BLANKER_H
#define PC_BINDINGS_LINK_BLANKER_H

#include <gnuradio/io_signature.h>
#include <gnuradio/sync_block.h>
#include <productcodes/link_sync.h>

/* The Python receiver's first block, and private to it. */
class blanker : public gr::sync_block {
public:
    blanker()
        : gr::sync_block("blanker", gr::io_signature::make(1, 1, sizeof(gr_complex)),
                         gr::io_signature::make(1, 1, sizeof(gr_complex))) {}

    int work(int length, gr_vector_const_void_star &in, gr_vector_void_star &out) override {
        pc_link_blank(static_cast<const pc_complex *>(in[0]), static_cast<pc_complex *>(out[0]),
                      length, &d_level);
        return length;
    }

private:
    float d_level = 0;
};

#endif
