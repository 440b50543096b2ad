#include "handoff/rom_test.h"

#include <hw/memory_map.h>
#include <stddef.h>
#include <x86/cpu.h>

#define PAGES   (ROM_AREA_SIZE / PAGE_SIZE)
#define PATTERN 0x5aa5c300U

static volatile uint32_t *first_word(uint8_t *area, size_t page)
{
    return (volatile uint32_t *)(area + page * PAGE_SIZE);
}

/*
 * The pattern differs from what was there, and from page to page. All writes come before any
 * read, and leave the cache, because it or an empty bus may give back the last value.
 */
bool rom_area_holds_data(uint8_t *area, bool with_upper_memory)
{
    uint32_t before[PAGES];
    bool holds = true;

    for (size_t page = 0; page < PAGES; page++)
        before[page] = *first_word(area, page);
    for (size_t page = 0; page < PAGES; page++)
        *first_word(area, page) = before[page] ^ (PATTERN | page);
    empty_caches();
    for (size_t page = 0; page < PAGES; page++)
        if (with_upper_memory || !is_upper_memory(ROM_AREA + page * PAGE_SIZE))
            holds &= *first_word(area, page) == (before[page] ^ (PATTERN | page));
    for (size_t page = 0; page < PAGES; page++)
        *first_word(area, page) = before[page];
    return holds;
}
