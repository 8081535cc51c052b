/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "support/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

pc_status pc_invalid(pc_error *error, const char *format, ...) {
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
    }
    return PC_INVALID;
}

void pc_error_append(pc_error *error, const char *format, ...) {
    if (!error)
        return;
    const size_t used = strlen(error->message);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
    va_end(arguments);
}

pc_status pc_no_memory(pc_error *error) {
    pc_invalid(error, "out of memory");
    return PC_NO_MEMORY;
}

pc_quoted pc_quote(const char *text) {
    enum { LONGEST = 60 };
    size_t length = strnlen(text, LONGEST);
    while (length > 0 && (text[length] & 0xC0) == 0x80)
        length--;
    pc_quoted quoted;
    (void)snprintf(quoted.text, sizeof quoted.text, "'%.*s%s'", (int)length, text,
                   text[length] ? "..." : "");
    return quoted;
}
