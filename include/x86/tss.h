/* The 32-bit task-state segment (Intel SDM volume 3, "Task Management"). */
#pragma once

#include <stdint.h>

/* A selector takes the low half of its doubleword. */
struct tss {
    uint32_t previous_task;
    struct {
        uint32_t esp, ss;
    } inner_stack[3]; /* for entering rings 0, 1 and 2 from further out */
    uint32_t cr3, eip, eflags;
    uint32_t eax, ecx, edx, ebx, esp, ebp, esi, edi;
    uint32_t es, cs, ss, ds, fs, gs, ldt;
    uint16_t debug_trap;
    uint16_t io_bitmap; /* an offset; past the TSS's limit, no port is allowed */
};

_Static_assert(sizeof(struct tss) == 104, "TSS layout");
