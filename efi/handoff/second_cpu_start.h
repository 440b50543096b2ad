/* A processor starts in real mode, in a page below 1 MiB. Assembler may include this. */
#pragma once

/* Borrowed for a moment. The memory plan has made sure that it is RAM. */
#define START_PAGE 0x8000

#define START_CODE_SIZE 0x80
#define START_ENTRY     0x80
#define START_STACK     0x88
#define START_CR0       0x8c
#define START_CR3       0x90
#define START_CR4       0x94
#define START_GDTR      0x98

#ifndef __ASSEMBLER__

#include <contract/trampoline.h>

struct start_page {
    uint8_t code[START_CODE_SIZE];
    uint64_t entry;
    uint32_t stack, cr0, cr3, cr4;
    struct table_register32 gdtr;
};

_Static_assert(offsetof(struct start_page, stack) == START_STACK, "second_cpu_start.S");
_Static_assert(offsetof(struct start_page, gdtr) == START_GDTR, "second_cpu_start.S");

extern const uint8_t second_cpu_code[START_CODE_SIZE];

#endif
