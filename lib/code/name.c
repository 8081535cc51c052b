/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/name.h"

#include <string.h>
#include <strings.h>

#include "support/error.h"

enum { LARGEST_NUMBER = 99999999 };

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

/* Steps over blanks, and then over `token` if it comes next, in either case. */
static bool accept(const char **text, const char *token) {
    static const char no_break_space[] = "\xC2\xA0";
    for (;; *text += strlen(no_break_space)) {
        *text += strspn(*text, " \t\r\n");
        if (strncmp(*text, no_break_space, strlen(no_break_space)) != 0)
            break;
    }
    if (strncasecmp(*text, token, strlen(token)) != 0)
        return false;
    *text += strlen(token);
    return true;
}

static bool accept_number(const char **text, int *number) {
    accept(text, "");
    if (!is_digit(**text))
        return false;
    for (*number = 0; is_digit(**text); ++*text) {
        if (*number > LARGEST_NUMBER)
            return false;
        *number = 10 * *number + (**text - '0');
    }
    return true;
}

static bool accept_separator(const char **text) {
    return accept(text, ",") || accept(text, "/") || accept(text, ";");
}

static bool accept_component(const char **text, pc_component_name *name) {
    *name = (pc_component_name){.extended = accept(text, "eBCH")};
    if (!name->extended)
        accept(text, "BCH");
    const char *closing = accept(text, "(") ? ")" : "";
    if (!*closing && accept(text, "["))
        closing = "]";
    if (!accept_number(text, &name->n))
        return false;
    accept_separator(text);
    if (!accept_number(text, &name->k))
        return false;
    if (accept_separator(text) && !(accept_number(text, &name->distance) && name->distance > 0))
        return false;
    return accept(text, closing);
}

static bool accept_product(const char **text, pc_component_name *row, pc_component_name *column) {
    if (!accept_component(text, row))
        return false;
    *column = *row;
    if (accept(text, "x") || accept(text, "*") || accept(text, "×"))
        return accept_component(text, column);
    if (!accept(text, "^2"))
        accept(text, "²");
    return true;
}

pc_status pc_parse_name(const char *text, pc_component_name *row, pc_component_name *column,
                        pc_error *error) {
    const char *rest = text;
    if (accept_product(&rest, row, column) && accept(&rest, "") && !*rest)
        return PC_OK;
    return pc_invalid(error,
                      "cannot read the code %s: write n,k as in 256,239, or rows x columns as in "
                      "64,57 x 32,26",
                      pc_quote(text).text);
}
