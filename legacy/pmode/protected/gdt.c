/* The global descriptor table. */
#include "protected.h"

#include <hw/memory_map.h>
#include <pmode/pmode.h>

uint64_t pm_gdt[GDT_ENTRIES] __attribute__((aligned(8)));
static uint16_t next_unused = SELECTOR_FIRST_UNUSED;

static uint64_t *entry(uint16_t selector)
{
    if (selector >= sizeof pm_gdt || selector & SELECTOR_IN_LDT)
        pm_fail("GDT", "the table is full, or the selector lies outside it");
    return &pm_gdt[selector >> SELECTOR_INDEX_SHIFT];
}

void gdt_set(uint16_t selector, struct segment segment)
{
    if (segment.limit > SEGMENT_LIMIT_MAX)
        pm_fail("GDT", "a limit has 20 bits: count a larger one in pages, with page_granular");
    *entry(selector) = segment_encode(segment);
}

struct segment gdt_get(uint16_t selector)
{
    return segment_decode(*entry(selector));
}

static uint16_t take_selector(void)
{
    next_unused += sizeof pm_gdt[0];
    return next_unused - sizeof pm_gdt[0];
}

uint16_t gdt_add(struct segment segment)
{
    uint16_t selector = take_selector();
    gdt_set(selector, segment);
    return selector;
}

uint16_t gdt_add_gate(struct gate gate)
{
    uint16_t selector = take_selector();
    *entry(selector) = gate_encode(gate);
    return selector;
}

struct segment pm_program_wide(enum segment_type type, unsigned dpl)
{
    return (struct segment){.base = linear_address(NULL),
                            .limit = SEGMENT_LIMIT_MAX,
                            .page_granular = true,
                            .big = true,
                            .type = type,
                            .dpl = dpl};
}

void pm_gdt_build(void)
{
    uint32_t base = linear_address(NULL);

    gdt_set(SELECTOR_CODE32, pm_program_wide(SEG_CODE_XR, 0));
    gdt_set(SELECTOR_DATA, pm_program_wide(SEG_DATA_RW, 0));
    /* Expand-down: the offsets above the limit are the valid ones. */
    gdt_set(SELECTOR_STACK, (struct segment){.base = base,
                                             .limit = (uintptr_t)pm_program_end - 1,
                                             .type = SEG_DATA_RW_DOWN,
                                             .big = true});
    gdt_set(SELECTOR_SCREEN, (struct segment){.base = machine_info()->text_address,
                                              .limit = TEXT_WINDOW_SIZE - 1,
                                              .type = SEG_DATA_RW});
    gdt_set(SELECTOR_CODE16,
            (struct segment){.base = base, .limit = SEGMENT_LIMIT_64K, .type = SEG_CODE_XR});
    gdt_set(SELECTOR_DATA16,
            (struct segment){.base = base, .limit = SEGMENT_LIMIT_64K, .type = SEG_DATA_RW});
    *entry(SELECTOR_RING0_GATE) =
        gate_encode((struct gate){.selector = SELECTOR_CODE32,
                                  .offset = (uintptr_t)pm_ring0_gate_entry,
                                  .type = GATE_CALL32,
                                  .dpl = OUTERMOST_RING});
    pm_gdt_register = (struct table_register){sizeof pm_gdt - 1, linear_address(pm_gdt)};
}
