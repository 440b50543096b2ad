/* The ends of a run that only the host can see. A fresh BIOS prints them. */
#pragma once

#include <stdint.h>

#include "text/format.h"

/* The cause, with the guest's place, its next bytes and its registers. */
PRINTF_LIKE(1) _Noreturn void report_stop(const char *format, ...);

_Noreturn void report_forbidden(uint64_t address);

/* The same, and the exceptions that led to it. The two notes are to find those. */
_Noreturn void report_triple_fault(void);
void report_note_event(void);
void report_note_double_fault(void);
