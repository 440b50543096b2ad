/* What the BIOS says about a call that it cannot serve, and about a fault. */
#pragma once

#include "frame/regs.h"

/* With `verbose`, names a call that the BIOS does not have. */
void name_unsupported(const struct regs *regs, uint8_t vector);

/* The same, and fails it. */
void unsupported(struct regs *regs, uint8_t vector, uint8_t status);

/* The words for both. */
void report_unsupported(const struct regs *regs, uint8_t vector);

/* Those of virtual-8086 mode come first, and share the end of their message. */
enum limit {
    LIMIT_V86_KEYBOARD,
    LIMIT_V86_READ,
    LIMIT_V86_WRITE,
    LIMIT_UNSAVED_WRITES,
    LIMIT_PLANAR_MODES,
};

/* Says, once for each, why something cannot be done. */
void report_limit(enum limit limit);

_Noreturn void report_exception(const struct regs *regs, uint8_t vector);

/*
 * For a vector that the processor raises for a fault, but that may also be an IRQ, an INT
 * instruction or a hook passing one of these on. Returns unless it is sure of the fault.
 */
void possible_fault(const struct regs *regs, uint8_t vector);
