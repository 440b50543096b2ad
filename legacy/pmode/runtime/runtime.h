/* What the library's own files share about the running program. Their private names start pm_. */
#pragma once

#include <pmode/modes.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SEGMENT_SIZE   0x10000
#define OUTERMOST_RING 3

#define DOS_INTERRUPT 0x21
#define DOS_WRITE     0x40
#define DOS_EXIT      0x4c

/*
 * How to print and to exit in protected mode. pmode_run() sets these, so that a program which stays
 * in real mode does not carry the rest of the library.
 */
extern void (*pm_protected_write)(const char *text, size_t size);
extern void (*pm_protected_exit)(int code);

extern uint16_t pm_program_segment;
extern char pm_program_end[];

/* For the path of every trip, where -Os would make calls. */
#define ALWAYS_INLINE __attribute__((always_inline)) inline

/* Large and seldom written. Such data comes first, because a write near code is slow. */
#define SELDOM_WRITTEN __attribute__((section(".bss.seldom_written")))

static ALWAYS_INLINE uint32_t pm_flags(void)
{
    uint32_t flags;
    __asm__ volatile("pushfl; popl %0" : "=r"(flags) : : "memory");
    return flags;
}

static ALWAYS_INLINE void pm_set_flags(uint32_t flags)
{
    __asm__ volatile("pushl %0; popfl" : : "r"(flags) : "memory", "cc");
}

/* Protected mode proper, where there is no BIOS to call. */
static inline bool pm_in_protected_mode(void)
{
    uint16_t data;
    /* DOS never loads a program as low as the library's data selectors would suggest. */
    __asm__ volatile("mov %%ds, %0" : "=r"(data));
    return data != pm_program_segment;
}

/* Prints "downshift: error: SUBJECT: PROBLEM" and exits. */
_Noreturn void pm_fail(const char *subject, const char *problem);

void pm_require_real_mode(const char *function);
void pm_require_ring0(const char *function);

/* Returns the flags, for cpu_set_flags(). */
uint32_t pm_hold_interrupts(void);

void pm_survey_machine(void);
uint32_t pm_downshift_entry(void);
