/* For programs that check themselves: provoke an exception, survive it, and compare. */
#pragma once

#include <pmode/pmode.h>

#define NO_EXCEPTION (-1)

/* What became of a TRY. */
struct attempt {
    int vector; /* or NO_EXCEPTION */
    uint32_t eip, eflags;
    uint16_t cs;
    uint16_t own_cs;     /* the TRY's code segment, */
    uint32_t start, end; /* its instruction's offset, and the next one's */
    uint32_t error_code, cr2;
    uint32_t eax, edx; /* afterwards */
};

/*
 * Executes one instruction, written as in GNU C's extended asm, in any mode or ring. An exception
 * without a handler goes into the result, which is good until the next TRY. `.eax = ` and `.edx = `
 * pass operands. The code may change EAX, ECX, EDX, ES, FS, GS, SS and ESP.
 */
#define TRY(instruction, ...) TRY_AFTER("", instruction, __VA_ARGS__)

/* The same, after some instructions that set the scene. */
#define TRY_AFTER(setup, instruction, ...)                                                  \
    ({                                                                                      \
        struct {                                                                            \
            uint32_t eax, edx;                                                              \
        } given_ = {__VA_ARGS__};                                                           \
        pm_attempt_begin();                                                                 \
        __asm__ volatile("movl $8f, %2; movl $9f, %3; movl %%esp, pm_attempt_stack\n" setup \
                         "\n8: " instruction "\n9: lss pm_attempt_stack, %%esp"             \
                         : "+a"(given_.eax), "+d"(given_.edx), "=m"(pm_attempt.start),      \
                           "=m"(pm_attempt.end)                                             \
                         :                                                                  \
                         : "ecx", "memory", "cc");                                          \
        pm_attempt_end(given_.eax, given_.edx);                                             \
    })

/* Each of these prints a line that starts with "ok", "FAIL" or "skip". */
__attribute__((format(printf, 2, 3))) bool check(bool passed, const char *format, ...);
__attribute__((format(printf, 1, 2))) void check_skip(const char *format, ...);
void check_allowed(const char *what, const struct attempt *attempt);
/* A fault reports the instruction's own address, a trap the next one's. */
void check_fault(const char *what, const struct attempt *attempt, int vector, uint32_t error_code);
void check_trap(const char *what, const struct attempt *attempt, int vector);
/* For checks that emulators leave out: no exception at all is a skip. */
void check_fault_if_enforced(const char *what, const struct attempt *attempt, int vector,
                             uint32_t error_code);

void check_heading(const char *text);

/* Prints the totals. Returns an exit code: 1 if anything failed. */
int check_summary(void);

/* TRY's own. */
extern struct attempt pm_attempt;
void pm_attempt_begin(void);
const struct attempt *pm_attempt_end(uint32_t eax, uint32_t edx);
