/* Page tables with 64-bit entries. Everything in them is executable. */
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

/* To itself. A later range takes over what it shares with an earlier one. Returns false if out of
 * pages. */
bool page_tables_map(struct page_tables *tables, uint64_t start, uint64_t end,
                     bool write_combining);

/* Makes whole pages, which are mapped already, lead to others. Returns false if out of pages. */
bool page_tables_divert(struct page_tables *tables, uint64_t start, uint64_t end, uint64_t to);

/* Whether an address is mapped, in long mode. The tables may be the firmware's. */
bool page_tables_have(const struct page_tables *tables, uint64_t address);

/* Takes all from 4 GiB up from other tables of the same depth, in long mode. */
void page_tables_share_high(struct page_tables *tables, const uint64_t *other);
