#pragma once

#include "regs.h"

void report_unsupported(const struct regs *regs, uint8_t vector);
_Noreturn void report_exception(const struct regs *regs, uint8_t vector);

/*
 * For a vector that the processor raises for a fault, but that may also be an IRQ, an INT
 * instruction or a hook passing one of these on. Returns unless it is sure of the fault.
 */
void possible_fault(const struct regs *regs, uint8_t vector);
