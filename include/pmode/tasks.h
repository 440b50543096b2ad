/* Hardware tasks and the I/O permission bitmap, for ring 0 of protected mode. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <x86/tss.h>

/*
 * Fills in a TSS that starts `entry` as 32-bit code in ring 0 with interrupts off, and returns its
 * selector. `entry` must not return: it leaves with task_return().
 */
uint16_t task_create(struct tss *tss, void (*entry)(void), void *stack, size_t stack_size);

/* Goes back to the task that this one interrupted. Returns when this one is entered again. */
static inline void task_return(void)
{
    __asm__ volatile("iretl" ::: "memory");
}

/* The TSS behind SELECTOR_TSS. */
struct tss *task_main(void);

/* Lets rings above IOPL use a port. Each pmode_run() starts with none allowed. */
void io_allow(uint16_t port, bool allowed);
