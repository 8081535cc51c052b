/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Plain C loops that the compiler vectorises once for each SIMD level. */
#ifndef PC_SIMD_VERSIONED_H
#define PC_SIMD_VERSIONED_H

/* PC_VERSIONED(f, (int x), (x)) builds f, with all that it calls in its file, as f_versions[].
 * Index that with pc_kernels.version. Every aarch64 build uses NEON anyway. */
#ifdef __x86_64__
#define PC_WIDE_TARGET __attribute__((target("avx2,bmi,bmi2,popcnt")))
#else
#define PC_WIDE_TARGET
#endif

enum { PC_BASELINE_VERSION, PC_WIDE_VERSION, PC_VERSION_COUNT };

/* NOLINTBEGIN(bugprone-macro-parentheses): the lists come with their own */
#define PC_VERSIONED(function, parameters, arguments)                                              \
    __attribute__((flatten)) static void function##_baseline parameters {                          \
        function arguments;                                                                        \
    }                                                                                              \
    PC_WIDE_TARGET __attribute__((flatten)) static void function##_wide parameters {               \
        function arguments;                                                                        \
    }                                                                                              \
    static void(*const function##_versions[PC_VERSION_COUNT])                                      \
        parameters = {function##_baseline, function##_wide}
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
