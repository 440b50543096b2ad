#include "loader/firmware/allocate.h"

#include <x86/registers.h>

#include "loader/firmware/memory_map.h"
#include "text/bytes.h"
#include "uefi/firmware.h"

/* Page tables are allocated in batches, which keeps the memory map short. */
#define PAGES_PER_BATCH 16

enum purpose {
    SCRATCH,
    KEPT,
    PRIVATE
};

/* The firmware does not take back an application's pages when it returns, so keep a list. */
struct allocation {
    struct allocation *next;
    EFI_PHYSICAL_ADDRESS address;
    UINTN pages;
    enum purpose purpose;
};

static struct allocation *allocations;

/* All is loader data to the firmware: UEFI 7.2 forbids applications EfiReservedMemoryType. */
static void *allocate(EFI_ALLOCATE_TYPE how, enum purpose purpose, EFI_PHYSICAL_ADDRESS address,
                      uint64_t size)
{
    uint64_t pages = size ? (size - 1) / PAGE_SIZE + 1 : 1;
    struct allocation *entry;

    if (pages != (UINTN)pages ||
        EFI_ERROR(boot_services->AllocatePool(EfiLoaderData, sizeof(*entry), (void **)&entry)))
        return NULL;
    if (EFI_ERROR(boot_services->AllocatePages(how, EfiLoaderData, pages, &address))) {
        boot_services->FreePool(entry);
        return NULL;
    }
    *entry = (struct allocation){allocations, address, pages, purpose};
    allocations = entry;
    return (void *)(uintptr_t)address;
}

void *allocate_kept(uint64_t size)
{
    return allocate(AllocateMaxAddress, KEPT, FOUR_GIB - 1, size);
}

void *allocate_private(uint64_t size)
{
    return allocate(AllocateMaxAddress, PRIVATE, FOUR_GIB - 1, size);
}

void *allocate_table(void)
{
    static char *next, *end;

    if (next == end) {
        next = allocate_private(PAGES_PER_BATCH * PAGE_SIZE);
        end = next ? next + PAGES_PER_BATCH * PAGE_SIZE : NULL;
    }
    if (!next)
        return NULL;
    next += PAGE_SIZE;
    return memset(next - PAGE_SIZE, 0, PAGE_SIZE);
}

void for_each_private(void (*visit)(uint64_t start, uint64_t end))
{
    for (const struct allocation *each = allocations; each; each = each->next)
        if (each->purpose == PRIVATE)
            visit(each->address, each->address + (uint64_t)each->pages * PAGE_SIZE);
}

void *allocate_scratch(uint64_t size)
{
    return allocate_scratch_below(size, FOUR_GIB);
}

void *allocate_scratch_below(uint64_t size, uint64_t end)
{
    return allocate(AllocateMaxAddress, SCRATCH, lesser(end, FOUR_GIB) - 1, size);
}

void claim_free(const struct memory_map *map, uint64_t start, uint64_t end)
{
    for (size_t i = 0; i < map->count; i++) {
        const struct memory_range *range = &map->ranges[i];
        uint64_t first = range->start > start ? range->start : align_down(start, PAGE_SIZE);
        uint64_t last = lesser(range->end, end);

        if (range->use == MEMORY_FREE && first < last)
            allocate(AllocateAddress, SCRATCH, first, last - first);
    }
}

void claim_range(uint64_t start, uint64_t end)
{
    struct map_snapshot snapshot;

    if (!snapshot_take(&snapshot))
        return;
    claim_free(&snapshot.map, start, end);
    snapshot_release(&snapshot);
}

size_t allocation_count(void)
{
    size_t count = 0;

    for (const struct allocation *each = allocations; each; each = each->next)
        count++;
    return count;
}

void mark_allocations(struct memory_map *map)
{
    for (const struct allocation *each = allocations; each; each = each->next)
        memory_map_add(map, each->address, each->address + (uint64_t)each->pages * PAGE_SIZE,
                       each->purpose == SCRATCH ? MEMORY_LOADER : MEMORY_RESERVED);
}

static void release_entry(struct allocation **link)
{
    struct allocation *entry = *link;

    *link = entry->next;
    boot_services->FreePages(entry->address, entry->pages);
    boot_services->FreePool(entry);
}

void release(void *memory)
{
    for (struct allocation **link = &allocations; *link; link = &(*link)->next) {
        if ((*link)->address == (uintptr_t)memory) {
            release_entry(link);
            return;
        }
    }
}

void release_everything(void)
{
    while (allocations)
        release_entry(&allocations);
}
