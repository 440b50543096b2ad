/* Agrees with the V86 monitor on page tables and a GDT, as the VCPI specification asks. */
#include <x86/descriptor.h>
#include <x86/tss.h>

#include "frame/callout.h"
#include "frame/far.h"
#include "frame/memory.h"
#include "frame/service.h"
#include "trampoline/vcpi.h"

struct vcpi_link vcpi_link;

static bool ask(struct regs *regs, uint16_t function)
{
    regs->ax = function;
    regs->flags = 0;
    call_handler(far_pointer_to(raise_vcpi_interrupt), regs);
    return regs->ah == 0;
}

static bool maps_bios_to_itself(uint16_t table_segment)
{
    uint32_t page = linear_of(NULL) / PAGE_SIZE, entry;

    far_read(&entry, table_segment, page * sizeof(entry), sizeof(entry));
    return entry / PAGE_SIZE == page;
}

/* The monitor writes its page table to low memory. We have none to spare, so borrow a page. */
static bool fetch_page_table(void)
{
    const struct v86_pages *pages = (const struct v86_pages *)handoff.v86_pages;
    uint32_t borrowed = (handoff.memory.conventional_kib * KIB / PAGE_SIZE - 1) * PAGE_SIZE;
    struct regs regs = {0};

    if (!copy_linear((uintptr_t)pages->spare, borrowed, PAGE_SIZE))
        return false;
    regs.es = borrowed >> PARAGRAPH_SHIFT;
    regs.ds = own_segment();
    regs.si = (uintptr_t)vcpi_link.monitor;

    bool fetched = ask(&regs, VCPI_CONNECT) && maps_bios_to_itself(borrowed >> PARAGRAPH_SHIFT) &&
                   copy_linear((uintptr_t)pages->table, borrowed, PAGE_SIZE);
    copy_linear(borrowed, (uintptr_t)pages->spare, PAGE_SIZE);
    vcpi_link.cr3 = (uintptr_t)pages->directory;
    vcpi_link.monitor_offset = regs.ebx;
    return fetched;
}

bool vcpi_connect(void)
{
    struct vcpi_link *link = &vcpi_link;
    uint32_t bios = linear_of(NULL);

    if (!ask(&(struct regs){0}, VCPI_DETECT) || !fetch_page_table())
        return false;

    link->code = segment_encode(
        (struct segment){.base = bios, .limit = SEGMENT_LIMIT_64K, .type = SEG_CODE_XR});
    link->data = segment_encode(
        (struct segment){.base = bios, .limit = SEGMENT_LIMIT_64K, .type = SEG_DATA_RW});
    link->flat = segment_encode((struct segment){
        .limit = SEGMENT_LIMIT_MAX, .page_granular = true, .type = SEG_DATA_RW, .big = true});
    /* TR must hold something, but ring 0 never looks at it. */
    link->tss = segment_encode(
        (struct segment){.base = bios, .limit = sizeof(struct tss) - 1, .type = SEG_TSS32});
    link->gdtr.limit = VCPI_SELECTOR_MONITOR + sizeof(link->monitor) - 1;
    link->gdtr.base = linear_of(link) + offsetof(struct vcpi_link, code) - SELECTOR_CODE16;

    link->gdtr_address = linear_of(&link->gdtr);
    link->idtr_address = linear_of(&way_up.idtr);
    link->tr = VCPI_SELECTOR_TSS;
    link->eip = (uintptr_t)vcpi_arrival;
    link->cs = SELECTOR_CODE16;
    link->own_address = linear_of(link);
    link->monitor_selector = VCPI_SELECTOR_MONITOR;
    return true;
}
