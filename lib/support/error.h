/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writing the message of a call that fails. */
#ifndef PC_SUPPORT_ERROR_H
#define PC_SUPPORT_ERROR_H

#include <productcodes/status.h>

/* Starts the message and returns PC_INVALID. */
__attribute__((format(printf, 2, 3))) pc_status pc_invalid(pc_error *error, const char *format,
                                                           ...);
__attribute__((format(printf, 2, 3))) void pc_error_append(pc_error *error, const char *format,
                                                           ...);
pc_status pc_no_memory(pc_error *error);

typedef struct pc_quoted {
    char text[72];
} pc_quoted;

/* The caller's text in quotes. A long one is cut, between UTF-8 characters. */
pc_quoted pc_quote(const char *text);

#endif
