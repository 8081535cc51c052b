/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Choosing the kernels for this processor. */
#include <productcodes/simd.h>
#include <stdlib.h>
#include <string.h>

#include "simd/kernels.h"
#include "support/error.h"

static const pc_kernels *vector_kernels(void) {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
        __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt"))
        return &pc_avx2_kernels;
#elif defined(__aarch64__)
    return &pc_neon_kernels;
#endif
    return NULL;
}

static const pc_kernels *kernels_at(size_t index) {
    if (index == 0)
        return &pc_portable_kernels;
    return index == 1 ? vector_kernels() : NULL;
}

const char *pc_simd_level(size_t index) {
    const pc_kernels *kernels = kernels_at(index);
    return kernels ? kernels->name : NULL;
}

pc_status pc_kernels_select(const char *level, const pc_kernels **kernels, pc_error *error) {
    const char *wanted = level ? level : getenv("PRODUCTCODES_SIMD");
    const bool fastest = !wanted || !*wanted;
    *kernels = NULL;
    for (size_t i = 0; kernels_at(i); i++)
        if (fastest || strcmp(wanted, kernels_at(i)->name) == 0)
            *kernels = kernels_at(i);
    if (*kernels)
        return PC_OK;

    pc_invalid(error, "%s %s cannot run here; choose from",
               level ? "SIMD level" : "PRODUCTCODES_SIMD", pc_quote(wanted).text);
    for (size_t i = 0; kernels_at(i); i++)
        pc_error_append(error, "%s %s", i ? "," : "", kernels_at(i)->name);
    return PC_INVALID;
}

pc_status pc_simd_default(const char **level, pc_error *error) {
    if (!level)
        return pc_invalid(error, "level must not be NULL");
    const pc_kernels *kernels = NULL;
    const pc_status status = pc_kernels_select(NULL, &kernels, error);
    *level = kernels ? kernels->name : NULL;
    return status;
}
