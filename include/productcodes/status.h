/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How calls report failure, and what every other header needs. */
#ifndef PRODUCTCODES_STATUS_H
#define PRODUCTCODES_STATUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define PC_API extern "C" __attribute__((visibility("default")))
#else
#define PC_API __attribute__((visibility("default")))
#endif

typedef enum pc_status {
    PC_OK = 0,
    PC_INVALID,  /* a bad value, name or buffer length */
    PC_NO_MEMORY /* memory or a thread could not be had */
} pc_status;

/* Filled in by a call that fails, with the cause and the valid range. May be NULL in any call. */
typedef struct pc_error {
    char message[512];
} pc_error;

#endif
