/*
 * Nothing protects the BIOS from a payload, and in the low layout it lies where many a payload
 * takes RAM for granted. So it watches for damage, and starts a spare copy of itself to name it.
 * Assembler may include this.
 */
#pragma once

#define CANARY 0x59524e43

#define DAMAGE_OVERWRITTEN    1
#define DAMAGE_CALLERS_STACK  2 /* the place is the stack, as a far pointer */
#define DAMAGE_DISK_READ      3 /* the place is the buffer, likewise */
#define DAMAGE_STACK_OVERFLOW 4

#define DAMAGE_CAUSE_OFFSET 4

#ifndef __ASSEMBLER__

#include <hw/bda.h>

#include "frame/regs.h"

struct damage {
    struct far_pointer place;
    uint8_t cause; /* 0 if there is none */
};

_Static_assert(offsetof(struct damage, cause) == DAMAGE_CAUSE_OFFSET, "trampoline/spare.S");

/* Why this copy of the BIOS was started. */
extern struct damage damage;

/* Set once a caller's stack was seen in font_window, which the BIOS must then leave alone. */
extern bool font_window_is_taken;

/* entry.S runs every service through this. */
void run_service(struct regs *regs, void (*service)(struct regs *regs));

/* The first call takes the code's checksum, and the later ones compare it. */
void check_code(void);

/* Whether a range of linear addresses has anything that the BIOS cannot do without. */
bool is_vital(uint32_t address, uint32_t size);

_Noreturn void give_up(uint8_t cause, struct far_pointer place);

/* Names `damage`, and ends the run. Whoever links the frame supplies this. */
_Noreturn void report_damage(void);

#endif
