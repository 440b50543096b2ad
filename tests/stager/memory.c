/* Stages that change the memory map. */
#include <hw/memory_map.h>
#include <x86/registers.h>

#include "loader/firmware/allocate.h"
#include "loader/firmware/memory_map.h"
#include "stages.h"
#include "text/bytes.h"

static const EFI_GUID cpu_protocol_guid = {
    0x26baccb1, 0x6f42, 0x11d4, {0xbc, 0xe7, 0x00, 0x80, 0xc7, 0x3c, 0x88, 0x81}};

#define RESERVED_PAGES  500
#define FRAGMENTS_START (48 * MIB)
#define USUAL_HOLE      0x58000
#define TOP_HOLE        0x9d000
#define EARLY_HOLE      0x10000
#define BUSY_PATTERN    0xa5

#define MEMORY_RO             0x20000 /* EFI_MEMORY_RO */
#define E_LFANEW              0x3c
#define IMAGE_SCN_MEM_EXECUTE 0x20000000
#define IMAGE_SCN_MEM_WRITE   0x80000000

struct pe_header {
    uint16_t signature[2], machine, section_count, unused[6], optional_size, flags;
    uint8_t optional[];
};

struct pe_section {
    uint32_t name[2], size, address, unused[5], flags;
};

struct cpu_protocol {
    void *others[7];
    EFI_STATUS(EFIAPI *set_attributes)
    (struct cpu_protocol *, UINT64 start, UINT64 size, UINT64 bits);
};

static bool take(uint64_t address, uint64_t size, EFI_MEMORY_TYPE type)
{
    return !EFI_ERROR(
        boot_services->AllocatePages(AllocateAddress, type, size / PAGE_SIZE, &address));
}

uint64_t application_pages(void)
{
    struct map_snapshot snapshot;
    uint64_t size = 0;

    snapshot_take(&snapshot);
    for (size_t i = 0; i < snapshot.map.count; i++)
        if (snapshot.map.ranges[i].use == MEMORY_LOADER ||
            snapshot.map.ranges[i].use == MEMORY_RESERVED)
            size += snapshot.map.ranges[i].end - snapshot.map.ranges[i].start;
    snapshot_release(&snapshot);
    return size / PAGE_SIZE;
}

void hide_memory_below_4_gib(void)
{
    /* The first round's own buffer comes free when it ends. */
    claim_range(PAGE_SIZE, FOUR_GIB);
    while (allocate_scratch(PAGE_SIZE))
        continue;
}

void stage_no_execute(void)
{
    struct cpu_protocol *cpu = protocol_anywhere(cpu_protocol_guid);
    struct map_snapshot snapshot;
    bool done = snapshot_take(&snapshot);

    for (size_t i = 0; i < snapshot.map.count; i++) {
        const struct memory_range *range = &snapshot.map.ranges[i];
        if (range->use == MEMORY_FREE)
            done &=
                !cpu->set_attributes(cpu, range->start, range->end - range->start, EFI_MEMORY_XP);
    }
    done &= !cpu->set_attributes(cpu, 0, PAGE_SIZE, EFI_MEMORY_RP);
    stager_say("%s", done ? "free memory is not executable, page 0 is absent" : "FAIL no-execute");
}

/* As firmware built on Project Mu treats an image that has NX_COMPAT. */
void stage_protect_image(void)
{
    struct cpu_protocol *cpu = protocol_anywhere(cpu_protocol_guid);
    const uint8_t *base = staged_image->ImageBase;
    const struct pe_header *header = (const void *)(base + *(const uint32_t *)(base + E_LFANEW));
    const struct pe_section *section = (const void *)(header->optional + header->optional_size);
    bool done = true;

    for (unsigned left = header->section_count; left; left--, section++)
        done &= !cpu->set_attributes(
            cpu, (uintptr_t)base + section->address, align_up(section->size, PAGE_SIZE),
            (section->flags & IMAGE_SCN_MEM_WRITE ? 0 : MEMORY_RO) |
                (section->flags & IMAGE_SCN_MEM_EXECUTE ? 0 : EFI_MEMORY_XP));
    stager_say("%s", done ? "the loader's code is read-only" : "FAIL protect-image");
}

void stage_many_ranges(void)
{
    unsigned taken = 0;

    for (unsigned i = 0; i < RESERVED_PAGES; i++)
        taken += take(FRAGMENTS_START + 2 * i * PAGE_SIZE, PAGE_SIZE, EfiReservedMemoryType);
    stager_say("reserved %u pages apart", taken);
}

static void make_hole(uint32_t address)
{
    stager_say("%s %X", take(address, PAGE_SIZE, EfiRuntimeServicesData) ? "hole at" : "FAIL",
               address);
}

void stage_low_hole(void)
{
    make_hole(USUAL_HOLE);
}

void stage_top_hole(void)
{
    make_hole(TOP_HOLE);
}

void stage_no_low_memory(void)
{
    make_hole(EARLY_HOLE);
}

/* Where the payload goes, and where the BIOS goes. */
static const struct {
    uintptr_t start, size;
} busy[] = {{0x1000, 0x8000}, {0x98000, 0x8000}};

static EFIAPI void check_busy_memory(EFI_EVENT event, void *context)
{
    (void)context;
    for (size_t i = 0; i < COUNT_OF(busy); i++)
        for (uintptr_t at = busy[i].start; at < busy[i].start + busy[i].size; at += sizeof(long))
            if (*(volatile uint8_t *)at != BUSY_PATTERN) {
                stager_say("FAIL the firmware's memory at %lX changed", at);
                boot_services->CloseEvent(event);
                return;
            }
}

void stage_busy_low_memory(void)
{
    take(0, PAGE_SIZE, EfiBootServicesCode);
    for (size_t i = 0; i < COUNT_OF(busy); i++) {
        if (!take(busy[i].start, busy[i].size, EfiBootServicesData))
            stager_say("FAIL %lX is taken", busy[i].start);
        memset((void *)busy[i].start, BUSY_PATTERN, busy[i].size);
    }
    on_every_tick(check_busy_memory);
    stager_say("low memory is in use");
}
