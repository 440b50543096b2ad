#include "memory/page_tables.h"

#include <stddef.h>

#include "memory/map.h"
#include "memory/table_shape.h"
#include "numbers.h"

/* A PAT index is three bits of the entry, and its top bit moves in a large page's. */
#define SMALL_PAGE_PAT 0x0080
#define LARGE_PAGE_PAT 0x1000

static uint64_t leaf(uint64_t address, unsigned level, bool write_combining)
{
    uint64_t entry = address | PAGE_PRESENT | PAGE_WRITABLE | PAGE_ACCESSED | PAGE_DIRTY;

    if (level == LARGE_PAGES)
        entry |= PAGE_LARGE;
    if (write_combining)
        entry |= PAGE_WRITE_THROUGH | PAGE_UNCACHED |
                 (level == LARGE_PAGES ? LARGE_PAGE_PAT : SMALL_PAGE_PAT);
    return entry;
}

/* The table that an entry points to. If the entry is empty or a large page, it is made. */
static uint64_t *table_under(struct page_tables *tables, uint64_t *entry, unsigned level)
{
    if (*entry && !(*entry & PAGE_LARGE))
        return table_in(*entry);

    uint64_t *table = tables->new_page();
    if (!table)
        return NULL;
    for (unsigned i = 0; *entry && i < TABLE_ENTRIES; i++)
        table[i] = leaf(align_down(*entry & ADDRESS_MASK, size_at(LARGE_PAGES)) + i * PAGE_SIZE,
                        SMALL_PAGES, *entry & LARGE_PAGE_PAT);

    /* In PAE's four top entries the usual bits are reserved. */
    bool is_pae_top = tables->levels == PAGING_PAE && level == PAGING_PAE;
    *entry = (uintptr_t)table | PAGE_PRESENT | (is_pae_top ? 0 : PAGE_WRITABLE | PAGE_ACCESSED);
    return table;
}

static uint64_t *table_for(struct page_tables *tables, uint64_t address, unsigned leaf_level)
{
    uint64_t *table = tables->root;

    for (unsigned level = tables->levels; table && level > leaf_level; level--)
        table = table_under(tables, entry_in(table, address, level), level);
    return table;
}

bool page_tables_map(struct page_tables *tables, uint64_t start, uint64_t end, bool write_combining)
{
    if (!tables->root)
        tables->root = tables->new_page();

    for (uint64_t address = align_down(start, PAGE_SIZE); address < end;) {
        bool is_large =
            address % size_at(LARGE_PAGES) == 0 && end - address >= size_at(LARGE_PAGES);
        unsigned leaf_level = is_large ? LARGE_PAGES : SMALL_PAGES;
        uint64_t *table = table_for(tables, address, leaf_level);

        if (!table)
            return false;

        uint64_t size = size_at(leaf_level);
        uint64_t bits = leaf(0, leaf_level, write_combining);
        uint64_t *entry = entry_in(table, address, leaf_level);
        do {
            *entry++ = address | bits;
            address += size;
        } while (entry < table + TABLE_ENTRIES && address + size <= end);
    }
    return true;
}

bool page_tables_divert(struct page_tables *tables, uint64_t start, uint64_t end, uint64_t to)
{
    for (; start < end; start += PAGE_SIZE, to += PAGE_SIZE) {
        uint64_t *table = table_for(tables, start, SMALL_PAGES);

        if (!table)
            return false;
        *entry_in(table, start, SMALL_PAGES) = leaf(to, SMALL_PAGES, false);
    }
    return true;
}

void page_tables_share_high(struct page_tables *tables, const uint64_t *other)
{
    uint64_t *table = tables->root;

    for (unsigned level = tables->levels; level >= GIBIBYTES; level--) {
        for (unsigned i = 0; i < TABLE_ENTRIES; i++)
            if (i * size_at(level) >= FOUR_GIB)
                table[i] = other[i];
        table = table_in(*table);
        other = table_in(*other);
    }
}

bool page_tables_have(const struct page_tables *tables, uint64_t address)
{
    uint64_t *table = tables->root;

    /* From the upper half on, no address is mapped to itself. */
    if (address >= size_at(tables->levels) * TABLE_ENTRIES / 2)
        return false;
    for (unsigned level = tables->levels;; level--) {
        uint64_t entry = *entry_in(table, address, level);

        if (!(entry & PAGE_PRESENT) || entry & PAGE_LARGE || level == SMALL_PAGES)
            return entry & PAGE_PRESENT;
        table = table_in(entry);
    }
}
