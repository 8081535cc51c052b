/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Removing samples that would upset the estimators. */
#ifndef PC_LINK_BLANKER_H
#define PC_LINK_BLANKER_H

#include <productcodes/link_sync.h>

/* Copies, with zero for each value that is not finite or whose size is outside 1e-15 to 1e15. */
void pc_sanitise(const pc_complex *values, pc_complex *clean, size_t length);

#endif
