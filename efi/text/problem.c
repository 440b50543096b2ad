#include "text/problem.h"

void problem_describe(struct problem *problem, const char *format, ...)
{
    /* A copy, so that the old text may be one of the arguments. */
    struct problem described;
    va_list arguments;

    va_start(arguments, format);
    format_list(described.text, sizeof(described.text), format, arguments);
    va_end(arguments);
    *problem = described;
}
