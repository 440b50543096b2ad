/* callout.S, for the BIOS's frame alone. Services use service.h. */
#pragma once

#include <hw/bda.h>

#include "frame/regs.h"

void call_handler(struct far_pointer handler, struct regs *regs);

/* Handlers that execute INT 15h and INT 67h, for calls to a V86 monitor. */
extern const char raise_system_interrupt[], raise_vcpi_interrupt[];

/* The stack comes from caller_ss and caller_esp. Every service in progress is forgotten. */
_Noreturn void leave_bios(const struct regs *regs, struct far_pointer to, bool interrupts_on);
