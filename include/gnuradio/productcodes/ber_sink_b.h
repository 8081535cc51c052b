/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef GNURADIO_PRODUCTCODES_BER_SINK_B_H
#define GNURADIO_PRODUCTCODES_BER_SINK_B_H

#include <gnuradio/block.h>
#include <gnuradio/productcodes/confidence.h>

#include <optional>

namespace gr::productcodes {

/* The counts of a BER sink at one moment. */
struct PRODUCTCODES_API error_counts {
    uint64_t frame_bits = 1;
    double confidence = 0.95;

    uint64_t frames = 0;
    uint64_t frame_errors = 0;
    uint64_t bit_errors = 0;
    double squared_bit_errors = 0;
    uint64_t skipped_frames = 0; /* not counted, for want of a lock on the PRBS */
    uint64_t lock_losses = 0;
    bool locked = false;           /* always, against a reference stream */
    std::optional<double> ebn0_db; /* from the tags of an AWGN channel */

    uint64_t bits() const { return frames * frame_bits; }
    /* NaN until a frame has been counted. */
    double ber() const;
    double fer() const;
    limits ber_limits() const;
    limits fer_limits() const;
    std::string summary() const;
};

/* Counts the errors in input 0: against input 1 or, if that is not connected, against the
 * sequence of prbs_source_b, to which it locks.
 *
 * The optional output has one float per counted frame: log10 of the BER so far or, while there is
 * no error, of its upper limit. Port "report" sends the counts four times a second and at the end.
 * Any message to port "reset" resets them. */
class PRODUCTCODES_API ber_sink_b : public gr::block {
public:
    using sptr = std::shared_ptr<ber_sink_b>;
    /* It stops the flowgraph after `max_frame_errors`, unless that is 0. With `reset_on_change` it
     * starts afresh at the first whole frame after a change of Eb/N0 or of iterations upstream.
     * With a `label` it prints its summary when it stops. */
    static sptr make(int frame_bits, uint64_t max_frame_errors = 0, double confidence = 0.95,
                     bool reset_on_change = true, const std::string &label = "");

    virtual error_counts counts() const = 0;
    virtual void reset() = 0;

protected:
    using gr::block::block;
};

} // namespace gr::productcodes

#endif
