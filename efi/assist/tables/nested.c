#include "assist/tables/nested.h"

#include <x86/registers.h>

#include "numbers.h"
#include "text/bytes.h"

/* EPT's read, write and execute; AMD's present, writable and user. */
#define ALLOW_ALL      (PAGE_PRESENT | PAGE_WRITABLE | PAGE_USER)
#define EPT_TYPE_SHIFT 3

static enum memory_type type_of(const struct nested *nested, uint64_t start, unsigned level)
{
    return nested->mtrrs ? mtrr_type(nested->mtrrs, start, size_at(level)) : 0;
}

static uint64_t leaf(uint64_t address, enum memory_type type)
{
    return address | ALLOW_ALL | type << EPT_TYPE_SHIFT;
}

uint64_t nested_entry_for(const struct nested *nested, uint64_t page)
{
    return leaf(page, type_of(nested, page, SMALL_PAGES));
}

/* Follows the tables down to a level, or to where they end. Says in `level` how far it got. */
static uint64_t *walk(const struct nested *nested, uint64_t address, unsigned *level)
{
    uint64_t *table = nested->pool[0];

    for (unsigned at = nested->levels;; at--) {
        uint64_t *entry = entry_in(table, address, at);

        if (at == *level || !*entry || *entry & PAGE_LARGE) {
            *level = at;
            return entry;
        }
        table = table_in(*entry);
    }
}

static uint64_t *new_table(struct nested *nested)
{
    if (nested->used == nested->pool_size)
        return NULL;
    return memset(nested->pool[nested->used++], 0, sizeof(*nested->pool));
}

/* Gives a large page's place to 512 small ones: the same memory, or nothing. */
static bool split(struct nested *nested, uint64_t *entry, uint64_t start, bool is_mapped)
{
    uint64_t *table = new_table(nested);
    enum memory_type type = type_of(nested, start, LARGE_PAGES);

    for (unsigned i = 0; table && is_mapped && i < TABLE_ENTRIES; i++, start += PAGE_SIZE)
        table[i] = type == TYPE_MIXED ? nested_entry_for(nested, start) : leaf(start, type);
    if (table)
        *entry = (uintptr_t)table | ALLOW_ALL;
    return table;
}

static bool map_large_pages(struct nested *nested, uint64_t *table, uint64_t start)
{
    enum memory_type of_all = type_of(nested, start, GIBIBYTES);

    for (unsigned i = 0; i < TABLE_ENTRIES; i++, start += size_at(LARGE_PAGES)) {
        enum memory_type type = of_all == TYPE_MIXED ? type_of(nested, start, LARGE_PAGES) : of_all;

        if (type != TYPE_MIXED)
            table[i] = leaf(start, type) | PAGE_LARGE;
        else if (!split(nested, &table[i], start, true))
            return false;
    }
    return true;
}

bool nested_covers(const struct nested *nested, uint64_t address)
{
    unsigned level = GIBIBYTES;

    return nested->used && *walk(nested, address, &level);
}

bool nested_cover(struct nested *nested, uint64_t address)
{
    if (address >= size_at(nested->levels + 1) || (!nested->used && !new_table(nested)))
        return false;
    while (!nested_covers(nested, address)) {
        unsigned level = GIBIBYTES;
        uint64_t *entry = walk(nested, address, &level), *table = new_table(nested);

        if (!table || (level == GIBIBYTES &&
                       !map_large_pages(nested, table, align_down(address, size_at(level)))))
            return false;
        *entry = (uintptr_t)table | ALLOW_ALL;
    }
    return true;
}

uint64_t *nested_small_entry(struct nested *nested, uint64_t address)
{
    unsigned level = SMALL_PAGES;

    if (!nested_cover(nested, address))
        return NULL;

    uint64_t *entry = walk(nested, address, &level);
    if (level == SMALL_PAGES)
        return entry;
    if (!split(nested, entry, *entry & ADDRESS_MASK, *entry))
        return NULL;
    return entry_in(table_in(*entry), address, SMALL_PAGES);
}

bool nested_remove(struct nested *nested, uint64_t start, uint64_t end)
{
    while (start < end) {
        bool is_large = start % size_at(LARGE_PAGES) == 0 && end - start >= size_at(LARGE_PAGES);
        unsigned level = is_large ? LARGE_PAGES : SMALL_PAGES;

        if (!nested_cover(nested, start))
            return false;

        uint64_t *entry =
            is_large ? walk(nested, start, &level) : nested_small_entry(nested, start);
        if (!entry)
            return false;
        do {
            *entry++ = 0;
            start += size_at(level);
        } while (!is_large && start < end && start % size_at(LARGE_PAGES));
    }
    return true;
}

bool nested_divert(struct nested *nested, uint64_t start, uint64_t end, uint64_t to)
{
    for (uint64_t step; start < end; start += step, to += step) {
        unsigned level = SMALL_PAGES;

        if (!nested_cover(nested, start))
            return false;

        uint64_t *entry = walk(nested, start, &level);
        enum memory_type type = type_of(nested, to, LARGE_PAGES);
        step = size_at(LARGE_PAGES);
        if (level == LARGE_PAGES && (start | to) % step == 0 && end - start >= step &&
            type != TYPE_MIXED) {
            *entry = leaf(to, type) | PAGE_LARGE;
        } else if ((entry = nested_small_entry(nested, start))) {
            *entry = nested_entry_for(nested, to);
            step = PAGE_SIZE;
        } else {
            return false;
        }
    }
    return true;
}

uint64_t nested_translate(const struct nested *nested, uint64_t address)
{
    unsigned level = SMALL_PAGES;
    uint64_t entry = address < size_at(nested->levels + 1) ? *walk(nested, address, &level) : 0;

    return entry ? (entry & ADDRESS_MASK) + address % size_at(level) : NOT_MAPPED;
}
