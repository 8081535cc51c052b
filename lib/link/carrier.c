/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The known symbols give a first complex gain for every slot. Soft decisions on the data then
 * sharpen it (expectation maximisation). No phase is ever accumulated or unwrapped, so there is no
 * ambiguity and no cycle slip: an error stays where it is made. */
#include "link/carrier.h"

#include "link/format.h"
#include "link/phasor.h"

enum {
    REACH = 12, /* slots averaged on each side: more resist noise, fewer follow phase noise */
    REFINEMENTS = 3
};

static const float min_noise = 1e-5F;

static size_t window_start(size_t slot) {
    return slot < REACH ? 0 : slot - REACH;
}

static size_t window_end(const pc_carrier *carrier, size_t slot) {
    return slot + REACH < carrier->slot_count ? slot + REACH + 1 : carrier->slot_count;
}

static float window_weight(size_t slot, size_t other) {
    return (float)(REACH + 1 - (int)(slot < other ? other - slot : slot - other));
}

/* The mean power nearby, which is steadier than the slot's own, unless the level has jumped. */
static float level_of(const pc_carrier *carrier, size_t slot) {
    const size_t end = window_end(carrier, slot);
    float sum = 0;
    for (size_t i = window_start(slot); i < end; i++)
        sum += carrier->slots[i].power;
    const float nearby = sum / (float)(end - window_start(slot));
    const float own = carrier->slots[slot].power;
    return own < 2 * nearby && nearby < 2 * own ? nearby : own;
}

static void measure_power(pc_carrier *carrier, const pc_complex *received, size_t first_slot) {
    for (size_t slot = 0; slot < carrier->slot_count; slot++) {
        float energy = 0;
        for (size_t i = 0; i < PC_SLOT_SYMBOLS; i++)
            energy += pc_power(received[slot * PC_SLOT_SYMBOLS + i]);
        carrier->slots[slot].power = slot < first_slot ? 0 : energy / PC_SLOT_SYMBOLS;
    }
}

static void correct_level_and_frequency(pc_carrier *carrier, const pc_complex *received) {
    pc_complex ramp[PC_SLOT_SYMBOLS];
    for (size_t i = 0; i < PC_SLOT_SYMBOLS; i++)
        ramp[i] = pc_phasor(-carrier->frequency * (double)i);
    for (size_t slot = 0; slot < carrier->slot_count; slot++) {
        const size_t first = slot * PC_SLOT_SYMBOLS;
        const float level = level_of(carrier, slot);
        const pc_complex factor = pc_scaled(pc_phasor(-carrier->frequency * (double)first),
                                            level > 0 ? 1 / sqrtf(level) : 0);
        for (size_t i = 0; i < PC_SLOT_SYMBOLS; i++)
            carrier->symbols[first + i] = pc_times(received[first + i], pc_times(factor, ramp[i]));
    }
}

float pc_carrier_llr_scale(const pc_carrier *carrier) {
    return 4 / (sqrtf((float)carrier->modulation) * carrier->noise);
}

/* The mean of a +-1 with this LLR: tanh(llr / 2), by a Pade approximant that vectorises. */
static float soft_decision(float llr) {
    const float limit = 3.6467F; /* where it reaches 1 */
    float x = llr / 2;
    x = x < limit ? x : limit;
    x = x > -limit ? x : -limit;
    const float square = x * x;
    return x * (945 + square * (105 + square)) / (945 + square * (420 + 15 * square));
}

/* What was probably sent in a slot, on axes of +-1. */
static void guess(const pc_carrier *carrier, size_t slot, pc_complex *sent) {
    const pc_complex *symbols = carrier->symbols + slot * PC_SLOT_SYMBOLS;
    const pc_complex gain = pc_scaled(carrier->slots[slot].gain, pc_carrier_llr_scale(carrier));
    const float quadrature = carrier->modulation == PC_LINK_QPSK;
    for (size_t i = 0; i < PC_SLOT_SYMBOLS; i++) {
        const pc_complex llrs = pc_times_conjugate(symbols[i], gain);
        sent[i] = (pc_complex){soft_decision(llrs.re), quadrature * soft_decision(llrs.im)};
    }
}

static void correlate(pc_carrier *carrier, size_t slot, bool with_data) {
    const size_t first = slot * PC_SLOT_SYMBOLS;
    const size_t first_known = slot < PC_SYNC_SLOTS ? 0 : PC_SLOT_DATA;
    const size_t first_used = with_data ? 0 : first_known;
    const pc_complex known = {1, carrier->modulation == PC_LINK_QPSK};
    pc_complex sent[PC_SLOT_SYMBOLS];
    if (with_data)
        guess(carrier, slot, sent);
    for (size_t i = first_known; i < PC_SLOT_SYMBOLS; i++)
        sent[i] = pc_scaled(known, carrier->signs[first + i].re);

    pc_complex sum = {0, 0};
    float energy = 0;
    for (size_t i = first_used; i < PC_SLOT_SYMBOLS; i++) {
        sum = pc_plus(sum, pc_times_conjugate(carrier->symbols[first + i], sent[i]));
        energy += pc_power(carrier->symbols[first + i]);
    }
    pc_slot *result = &carrier->slots[slot];
    result->correlation = pc_scaled(sum, 1 / sqrtf(pc_power(known)));
    result->energy = energy;
    result->count = result->power > 0 ? (float)(PC_SLOT_SYMBOLS - first_used) : 0;
}

static pc_complex gain_of(const pc_carrier *carrier, size_t slot) {
    pc_complex sum = {0, 0};
    float count = 0;
    for (size_t i = window_start(slot); i < window_end(carrier, slot); i++) {
        sum = pc_plus(sum, pc_scaled(carrier->slots[i].correlation, window_weight(slot, i)));
        count += carrier->slots[i].count * window_weight(slot, i);
    }
    return count > 0 ? pc_scaled(sum, 1 / count) : sum;
}

/* Fits the gains, and takes what they do not explain as noise. */
static void fit(pc_carrier *carrier, bool with_data) {
    for (size_t slot = 0; slot < carrier->slot_count; slot++)
        correlate(carrier, slot, with_data);
    double signal = 0;
    double unexplained = 0;
    double count = 1e-9;
    for (size_t slot = 0; slot < carrier->slot_count; slot++) {
        pc_slot *each = &carrier->slots[slot];
        each->gain = gain_of(carrier, slot);
        signal += each->count * pc_power(each->gain);
        unexplained += each->energy - 2 * pc_times_conjugate(each->correlation, each->gain).re;
        count += each->count;
    }
    carrier->signal = (float)(signal / count);
    carrier->noise = fmaxf((float)((unexplained + signal) / count), min_noise);
}

static double residual_frequency(const pc_carrier *carrier) {
    pc_complex turn = {0, 0};
    for (size_t slot = REACH; slot < carrier->slot_count; slot++)
        turn = pc_plus(
            turn, pc_times_conjugate(carrier->slots[slot].gain, carrier->slots[slot - REACH].gain));
    return pc_turns(turn) / (REACH * PC_SLOT_SYMBOLS);
}

void pc_carrier_recover(pc_carrier *carrier, const pc_complex *received, double frequency,
                        size_t first_slot) {
    measure_power(carrier, received, first_slot);
    carrier->frequency = frequency;
    correct_level_and_frequency(carrier, received);
    fit(carrier, false);

    carrier->frequency += residual_frequency(carrier);
    correct_level_and_frequency(carrier, received);
    fit(carrier, false);
    for (int i = 0; i < REFINEMENTS; i++)
        fit(carrier, true);
}
