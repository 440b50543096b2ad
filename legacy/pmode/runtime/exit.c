/* Ending the program, by choice or for a misuse of the library. */
#include "../console/output.h"
#include "runtime.h"

#include <downshift/extension.h>
#include <pmode/console.h>
#include <stdio.h>
#include <stdlib.h>

void (*pm_protected_exit)(int code);

_Noreturn void exit(int code)
{
    if (pm_in_protected_mode())
        pm_protected_exit(code);
    __asm__ volatile("int %0" : : "i"(DOS_INTERRUPT), "a"(DOS_EXIT << 8 | (uint8_t)code));
    __builtin_unreachable();
}

_Noreturn void pm_fail(const char *subject, const char *problem)
{
    console_colour(COLOUR_GREY, COLOUR_BLACK);
    pm_start_line();
    printf("downshift: error: %s: %s\n", subject, problem);
    exit(DOWNSHIFT_EXIT_ERROR);
}

void pm_require_real_mode(const char *function)
{
    if (pm_in_protected_mode())
        pm_fail(function, "called in protected mode, but it is for real mode");
}

void pm_require_ring0(const char *function)
{
    if (!pm_in_protected_mode() || cpu_ring() != 0)
        pm_fail(function, "it is for ring 0 of protected mode: call it inside pmode_run()");
}
