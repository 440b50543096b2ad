#include "loader/prepare/context.h"

#include <contract/trampoline.h>
#include <hw/memory_map.h>
#include <x86/cpu.h>

#include "handoff/context.h"
#include "handoff/iommu.h"
#include "loader/firmware/allocate.h"
#include "loader/firmware/memory_map.h"
#include "memory/page_tables.h"
#include "resident/interrupt_stubs.h"
#include "resident/resident.h"
#include "text/bytes.h"
#include "uefi/firmware.h"

/* What the UEFI specification promises an application, and so what firmware code may need. */
#define STACK_SIZE (128 * KIB)
#define TSS_SIZE   0x68

struct private_tables {
    uint8_t stack[STACK_SIZE];
    struct native_gate idt[IVT_VECTORS];
};

/* The BIOS uses these too. */
struct tables {
    struct v86_pages v86;
    uint64_t gdt[GDT_SIZE / sizeof(uint64_t)];
    uint8_t tss[TSS_SIZE];
};

static struct page_tables paging;

static bool map_high(struct page_tables *tables, uint64_t start, uint64_t size)
{
    return !IS_64_BIT || start + size <= FOUR_GIB ||
           page_tables_map(tables, start, start + size, false);
}

static bool map_registers(struct page_tables *tables, const uint64_t *units, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!map_high(tables, units[i], IOMMU_REGISTERS_SIZE))
            return false;
    return true;
}

static bool map_memory(struct page_tables *tables, const struct map_snapshot *snapshot,
                       const struct acpi_facts *acpi, const struct display_plan *display,
                       bool all_ram)
{
    const EFI_MEMORY_DESCRIPTOR *each;

    if (!page_tables_map(tables, 0, FOUR_GIB, false))
        return false;
    for (UINTN i = 0; (each = snapshot_descriptor(snapshot, i)); i++)
        if ((each->Attribute & (EFI_MEMORY_RUNTIME | (all_ram ? EFI_MEMORY_WB : 0)) ||
             each->Type == EfiACPIMemoryNVS) &&
            !map_high(tables, each->PhysicalStart, each->NumberOfPages * PAGE_SIZE))
            return false;
    return map_high(tables, (uintptr_t)loaded_image->ImageBase, loaded_image->ImageSize) &&
           map_registers(tables, &acpi->hpet, 1) &&
           map_registers(tables, acpi->intel_iommus, acpi->intel_iommu_count) &&
           map_registers(tables, acpi->amd_iommus, acpi->amd_iommu_count) &&
           page_tables_map(tables, display->framebuffer_start, display->framebuffer_end,
                           cpu_has_pat());
}

static void fill_gdt(struct tables *tables)
{
    const struct {
        uint16_t selector;
        struct segment segment;
    } ours[] = {
        {SELECTOR_CODE32,
         {.limit = SEGMENT_LIMIT_MAX, .page_granular = true, .type = SEG_CODE_XR, .big = true}},
        {SELECTOR_DATA32,
         {.limit = SEGMENT_LIMIT_MAX, .page_granular = true, .type = SEG_DATA_RW, .big = true}},
        {SELECTOR_CODE64, {.type = SEG_CODE_XR, .long_mode = true}},
        {SELECTOR_TSS, {.base = address_of(tables->tss), .limit = TSS_SIZE - 1, .type = SEG_TSS32}},
    };
    struct table_register firmware;

    __asm__ volatile("sgdt %0" : "=m"(firmware));
    memset(tables->gdt, 0, sizeof(tables->gdt));
    memcpy(tables->gdt, (void *)firmware.base, lesser(firmware.limit + 1, FIRMWARE_GDT_ROOM));
    for (size_t i = 0; i < COUNT_OF(ours); i++)
        tables->gdt[ours[i].selector / sizeof(uint64_t)] = segment_encode(ours[i].segment);
}

bool context_build(struct context *context, const struct map_snapshot *snapshot,
                   const struct machine *machine, const struct display_plan *display,
                   uint32_t bios_address, bool maps_all_ram, struct problem *problem)
{
    struct cpu_state *cpu = &resident.cpu;
    struct tables *tables = allocate_kept(sizeof(*tables));
    struct private_tables *own = allocate_private(sizeof(*own));

    paging = (struct page_tables){paging_levels_now(), allocate_table, NULL};
    if (!(cpuid(CPUID_FEATURES).edx & CPUID_EDX_PAE))
        return refuse(problem, "this processor has no PAE paging");
    if (!tables || !own || !map_memory(&paging, snapshot, &machine->acpi, display, maps_all_ram))
        return refuse(problem, "no memory left below 4 GiB for the loader's own tables");

    fill_gdt(tables);
    for (unsigned vector = 0; vector < IVT_VECTORS; vector++)
        own->idt[vector] = interrupt_gate(interrupt_stubs + vector * INTERRUPT_STUB_SIZE);
    memset(tables->v86.directory, 0, sizeof(tables->v86.directory));
    tables->v86.directory[0] = address_of(tables->v86.table) | PAGE_PRESENT | PAGE_WRITABLE;
    context->v86_pages = address_of(&tables->v86);
    context->gdtr = (struct table_register){sizeof(tables->gdt) - 1, (uintptr_t)tables->gdt};
    context_move_bios(context, bios_address);
    context->stack_top = address_of(own->stack + STACK_SIZE);

    /* Without PCID, which forbids turning paging off, and CET, which forbids far returns. */
    *cpu = cpu_state_read();
    cpu->cr0 = CR0_PG | CR0_NE | CR0_ET | CR0_MP | CR0_PE;
    cpu->cr3 = (uintptr_t)paging.root;
    cpu->cr4 = CR4_PAE | (cpu->cr4 & (CR4_LA57 | CR4_OSFXSR | CR4_OSXMMEXCPT));
    cpu->efer = IS_64_BIT ? EFER_LME : 0;
    cpu->idtr = (struct table_register){sizeof(own->idt) - 1, (uintptr_t)own->idt};
    return true;
}

bool context_map_registers(uint64_t address, uint64_t size)
{
    return map_high(&paging, address, size);
}
