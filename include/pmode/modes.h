/*
 * Calling a C function in another processor mode. Any function can run in any mode, and variables
 * and pointers mean the same in all of them. Each call returns what the function returned.
 */
#pragma once

#include <stdint.h>

/*
 * Optional, to save space: promises that pointers to this function are called by code of one width
 * only, so that the other copy can go. A call that breaks the promise raises #UD.
 */
#define ONLY_16_BIT __attribute__((section(".only16")))
#define ONLY_32_BIT __attribute__((section(".only32")))

enum cpu_mode {
    MODE_REAL,
    MODE_V86,
    MODE_PROTECTED16,
    MODE_PROTECTED32,
};

/* These two ask the processor. */
enum cpu_mode cpu_mode(void);
unsigned cpu_ring(void);

uint32_t cpu_flags(void);
void cpu_set_flags(uint32_t flags);

/* From real mode to ring 0 of 32-bit or 16-bit protected mode, with interrupts off, and back. */
int pmode_run(int (*function)(void));
int pmode_run16(int (*function)(void));

/* From ring 0 of 32-bit protected mode to ring 1, 2 or 3, with the caller's IF and IOPL. */
int ring_run(unsigned ring, int (*function)(void));

/* What the virtual-8086 monitor did for its guest. */
struct v86_counts {
    uint32_t software_interrupts;
    uint32_t hardware_interrupts;
    uint32_t halts;
    uint32_t block_moves; /* int 15h AH=87h */
};

/*
 * From ring 0 of 32-bit protected mode to virtual-8086 mode, with interrupts on and the BIOS and
 * DOS at the function's service, as under EMM386. `counts` may be null.
 */
int v86_run(int (*function)(void), struct v86_counts *counts);
