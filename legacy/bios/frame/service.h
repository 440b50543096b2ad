/*
 * The frame that every BIOS service runs in. A service is a C function that takes the caller's
 * registers. It runs with interrupts off on the BIOS's own stack, with CS, DS and SS on the BIOS
 * and ES on segment 0. FS and GS are never touched.
 */
#pragma once

#include <contract/handoff.h>
#include <hw/bda.h>
#include <hw/ivt.h>
#include <hw/memory_map.h>
#include <stdbool.h>

#include "frame/regs.h"

/* Not const: the loader fills it in, and a service may note that a device stopped answering. */
extern struct handoff handoff;

/* real_mode.sed makes ES of it. */
#define IN_SEGMENT_0 __seg_fs

extern volatile struct bda IN_SEGMENT_0 bda;
extern volatile struct far_pointer IN_SEGMENT_0 ivt[IVT_VECTORS];

static inline void set_vector(uint8_t number, struct far_pointer handler)
{
    ivt[number] = handler;
}

/*
 * Makes the service start again, with the registers as they now are in `regs`, once an interrupt
 * has had its chance. The wait is on the caller's stack, so a handler need never come back.
 */
void then_wait_and_retry(struct regs *regs);

/* Makes the service end in a jump to assembler code, with only the IRET frame on the stack. */
static inline void then_jump(struct regs *regs, const char *label)
{
    regs->next = (uintptr_t)label;
}

/* Calls whatever the vector points to, on the caller's stack, and returns its registers. */
void call_interrupt(uint8_t vector, struct regs *regs);

/* The same for a hook that takes a function in AX, and returns nothing. */
void notify(uint8_t vector, uint16_t function);

/* Lets pending interrupts run, on the caller's stack. */
void allow_interrupts(void);

/* The usual end of a call: the status in AH, and the carry flag set unless it is 0. */
void set_status(struct regs *regs, uint8_t status);
