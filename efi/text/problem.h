/* Why something failed, as the user will read it after "downshift: error: ". */
#pragma once

#include <stdbool.h>

#include "text/format.h"

#define PROBLEM_SIZE 1024

struct problem {
    char text[PROBLEM_SIZE]; /* UTF-8 */
};

PRINTF_LIKE(2) void problem_describe(struct problem *problem, const char *format, ...);

/* Is false, so that a check can end in `return refuse(problem, ...)`. */
#define refuse(...) (problem_describe(__VA_ARGS__), false)
