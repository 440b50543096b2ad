/* 32-bit paging, for ring 0 of protected mode. pmode_run() turns it off when it returns. */
#pragma once

#include <stdint.h>
#include <x86/registers.h>

/* Maps all 4 GiB to themselves, writable from every ring, and sets CR0.PG and CR0.WP. */
void paging_enable(void);

/* A 4 KiB page's table entry: a physical address and PAGE_... bits. Setting it flushes the TLB. */
uint32_t page_get(uint32_t linear);
void page_set(uint32_t linear, uint32_t entry);
