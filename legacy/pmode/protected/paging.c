/* An identity map of 4 MiB pages, each split into 4 KiB pages when one of those is asked for. */
#include "protected.h"

#include <pmode/pmode.h>

#define TABLE_ENTRIES   1024
#define LARGE_PAGE_SIZE (TABLE_ENTRIES * PAGE_SIZE)
#define FRAME_MASK      (~(PAGE_SIZE - 1U))
#define OPEN_TO_ALL     (PAGE_PRESENT | PAGE_WRITABLE | PAGE_USER)

static uint32_t directory_address;

static uint32_t new_table(void)
{
    uint32_t address = pages_allocate(1);

    if (!address)
        pm_fail("paging", "no conventional memory is left for a page table");
    return address;
}

static void map_to_itself(uint32_t table_address, uint32_t first, uint32_t step, uint32_t bits)
{
    uint32_t *table = pointer_to(table_address);

    for (unsigned i = 0; i < TABLE_ENTRIES; i++)
        table[i] = (first + i * step) | bits;
}

static uint32_t *entry_of(uint32_t linear)
{
    pm_require_ring0("paging");
    if (!(read_cr0() & CR0_PG))
        pm_fail("paging", "call paging_enable() first");

    uint32_t *slot = (uint32_t *)pointer_to(directory_address) + linear / LARGE_PAGE_SIZE;
    if (*slot & PAGE_LARGE) {
        uint32_t table = new_table();
        map_to_itself(table, *slot & FRAME_MASK, PAGE_SIZE, OPEN_TO_ALL);
        *slot = table | OPEN_TO_ALL;
        write_cr3(directory_address);
    }
    return (uint32_t *)pointer_to(*slot & FRAME_MASK) + linear / PAGE_SIZE % TABLE_ENTRIES;
}

void paging_enable(void)
{
    pm_require_ring0(__func__);
    if (!directory_address) {
        directory_address = new_table();
        map_to_itself(directory_address, 0, LARGE_PAGE_SIZE, OPEN_TO_ALL | PAGE_LARGE);
    }
    /* The tables of an earlier trip are used again, without its changes. */
    const uint32_t *directory = pointer_to(directory_address);
    for (uint32_t i = 0; i < TABLE_ENTRIES; i++)
        if (!(directory[i] & PAGE_LARGE))
            map_to_itself(directory[i] & FRAME_MASK, i * LARGE_PAGE_SIZE, PAGE_SIZE, OPEN_TO_ALL);

    pm_tasks_set_cr3(directory_address);
    write_cr3(directory_address);
    write_cr4((read_cr4() & ~CR4_PAE) | CR4_PSE);
    write_cr0(read_cr0() | CR0_PG | CR0_WP);
    /* A large page must not span memory types, and the first megabyte has several. */
    entry_of(0);
}

uint32_t page_get(uint32_t linear)
{
    return *entry_of(linear);
}

void page_set(uint32_t linear, uint32_t entry)
{
    *entry_of(linear) = entry;
    __asm__ volatile("invlpg (%0)" : : "r"(pointer_to(linear)) : "memory");
}
