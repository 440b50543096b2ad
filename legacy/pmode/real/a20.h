/* Two addresses that are one if the A20 gate is shut. */
#pragma once

#include "../runtime/runtime.h"

/* FFFFh:(N + 10h) is then 0:N. */
#define A20_ALIAS_SEGMENT 0xffff
#define A20_ALIAS_SHIFT   0x10

/* Bytes that differ settle the question without a write. If they do not, ask a20_is_on(). */
static ALWAYS_INLINE bool pm_a20_is_plainly_on(void)
{
    /* Vector 21h's entry: DOS has filled it, and it holds still. */
    const uint32_t offset = DOS_INTERRUPT * sizeof(uint32_t);
    uint32_t low, high;

    __asm__ volatile("pushl %%fs; mov %w2, %%fs; movl %%fs:%c4, %0;"
                     "mov %w3, %%fs; movl %%fs:%c5, %1; popl %%fs"
                     : "=&r"(low), "=r"(high)
                     : "r"(0), "r"(A20_ALIAS_SEGMENT), "i"(offset), "i"(offset + A20_ALIAS_SHIFT)
                     : "memory");
    return low != high;
}
