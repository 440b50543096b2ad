#include "loader/keep/moving.h"

#include <x86/cpu.h>

#include "loader/firmware/allocate.h"
#include "memory/page_tables.h"
#include "memory/table_shape.h"
#include "resident/notices.h"
#include "uefi/firmware.h"

/* The Platform Initialization specification, volume 3, "HOB Code Definitions". */
static const EFI_GUID hob_list_guid = {
    0x7739f24c, 0x93d7, 0x11d4, {0x9a, 0x3a, 0x00, 0x90, 0x27, 0x3f, 0xc1, 0x4d}};

#define HOB_MEMORY_ALLOCATION 0x0002
#define HOB_END_OF_LIST       0xffff

struct hob {
    uint16_t type, length;
    uint32_t reserved;
    EFI_GUID name; /* from here on, only in an allocation */
    uint64_t start, size;
};

static struct page_tables tables;

/* The end of what was allocated at an address before any driver ran, or the address itself. */
static uint64_t early_allocation_end(uint64_t address)
{
    for (const struct hob *hob = configuration_table(hob_list_guid);
         hob && hob->type != HOB_END_OF_LIST && hob->length;
         hob = (const void *)((const char *)hob + hob->length))
        if (hob->type == HOB_MEMORY_ALLOCATION && address - hob->start < hob->size)
            return hob->start + hob->size;
    return address;
}

/* DMA and the processor's own walks heed no page table, so a driver's memory has to stay. */
static bool can_move(const struct memory_range *range)
{
    uint64_t reached = range->start;

    if (range->use != MEMORY_BOOT_SERVICES || range->start < EXTENDED_MEMORY ||
        (read_cr3() >= range->start && read_cr3() < range->end))
        return false;
    for (uint64_t next; (next = early_allocation_end(reached)) > reached;)
        reached = next;
    return reached >= range->end;
}

static uint64_t start_of_largest_free(const struct memory_map *map)
{
    uint64_t start = 0, size = 0;

    for (const struct memory_range *each = map->ranges; each < map->ranges + map->count; each++) {
        if (each->use <= MEMORY_LOADER && each->end <= FOUR_GIB && each->end - each->start > size) {
            start = each->start;
            size = each->end - start;
        }
    }
    return start;
}

static bool move(struct moved_range *moved, const struct memory_range *range)
{
    uint32_t size = range->end - range->start;

    *moved = (struct moved_range){range->start, size, allocate_private(size)};
    return moved->copy && (tables.root || page_tables_map(&tables, 0, FOUR_GIB, false)) &&
           page_tables_divert(&tables, range->start, range->end, (uintptr_t)moved->copy);
}

void moving_prepare(struct kept_firmware *kept, const struct memory_map *map)
{
    uint64_t end = start_of_largest_free(map);

    tables = (struct page_tables){paging_levels_now(), allocate_table, NULL};
    for (const struct memory_range *each = map->ranges;
         each < map->ranges + map->count && each->start < end &&
         kept->moved_count < MAX_MOVED_RANGES;
         each++) {
        if (!can_move(each))
            continue;
        if (!move(&kept->moved[kept->moved_count++], each)) {
            kept->moved_count = 0;
            detail("no room to move the firmware's memory at %llXh",
                   (unsigned long long)each->start);
            return;
        }
    }
}

void moving_mark(const struct kept_firmware *kept, struct memory_map *map)
{
    for (const struct moved_range *moved = kept->moved; moved < kept->moved + kept->moved_count;
         moved++)
        for (struct memory_range *each = map->ranges; each < map->ranges + map->count; each++)
            if (each->start >= moved->start && each->end <= (uint64_t)moved->start + moved->size)
                each->use = MEMORY_LOADER;
}

void moving_commit(struct kept_firmware *kept)
{
    if (!kept->moved_count)
        return;
    if (IS_64_BIT)
        page_tables_share_high(&tables, table_in(kept->cpu.cr3));
    kept->cpu.cr0 |= CR0_PG;
    kept->cpu.cr3 = (uintptr_t)tables.root;
    kept->cpu.cr4 |= CR4_PAE;
}
