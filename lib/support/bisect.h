/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Solving an equation in one unknown. */
#ifndef PC_SUPPORT_BISECT_H
#define PC_SUPPORT_BISECT_H

/* The x between `low` and `high` at which an increasing function reaches `target`. */
static inline double pc_bisect(double (*function)(double x, double parameter), double parameter,
                               double target, double low, double high) {
    enum { HALVINGS = 40 };
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = (low + high) / 2;
        if (function(middle, parameter) < target)
            low = middle;
        else
            high = middle;
    }
    return (low + high) / 2;
}

#endif
