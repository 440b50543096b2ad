/* The library's GDT, whose entries last from trip to trip. Assembler may include this. */
#pragma once

/* Code, stack and data all have the program's segment as their base. */
#define SELECTOR_CODE32 0x08 /* 4 GiB */
#define SELECTOR_STACK  0x10 /* expand-down, so that it ends where the program's data does */
#define SELECTOR_DATA   0x18 /* 4 GiB */
#define SELECTOR_SCREEN 0x20 /* the text screen's 32 KiB */
#define SELECTOR_CODE16 0x28 /* 64 KiB, as real mode needs it */
#define SELECTOR_DATA16 0x30 /* likewise */
#define SELECTOR_TSS    0x38 /* the task that pmode_run() starts */

/* A selector's low bits. */
#define SELECTOR_RPL_MASK    3
#define SELECTOR_IN_LDT      4
#define SELECTOR_INDEX_SHIFT 3

#define GDT_ENTRIES 64

#ifndef __ASSEMBLER__

#include <x86/descriptor.h>

/* These put a descriptor in a free entry, and return its selector with RPL 0. */
uint16_t gdt_add(struct segment segment);
uint16_t gdt_add_gate(struct gate gate);

void gdt_set(uint16_t selector, struct segment segment);
struct segment gdt_get(uint16_t selector);

#endif
