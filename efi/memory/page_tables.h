/* Identity-mapping page tables with 64-bit entries. Everything in them is executable. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum paging_levels {
    PAGING_PAE = 3,
    PAGING_4_LEVEL = 4,
    PAGING_5_LEVEL = 5,
};

/* The entry of the page attribute table that write-combined pages select. */
#define PAT_WRITE_COMBINING_INDEX 7

struct page_tables {
    enum paging_levels levels;
    void *(*new_page)(void); /* zeroed; NULL if there is none */
    uint64_t *root;
};

/* A later range takes over what it shares with an earlier one. Returns false if out of pages. */
bool page_tables_map(struct page_tables *tables, uint64_t start, uint64_t end,
                     bool write_combining);
