/* From the loader's plan to a running guest. */
#include "assist/assist.h"

#include <downshift/extension.h>
#include <hw/memory_map.h>
#include <x86/cpu.h>

#include "assist/board/board.h"
#include "assist/board/memory.h"
#include "assist/board/ports.h"
#include "assist/board/video.h"
#include "assist/guest.h"
#include "assist/identity.h"
#include "assist/loop.h"
#include "firmware/allocate.h"
#include "resident/resident.h"
#include "text/bytes.h"

#define DR6_AFTER_RESET 0xffff0ff0
#define DR7_AFTER_RESET 0x00000400

static struct controls controls;
static bool has_hidden_all;

bool assist_prepare(struct plan *plan, struct problem *problem)
{
    if (!vendor->allocate() || !memory_allocate(&plan->snapshot.map, vendor) ||
        !(controls.port_bitmap = ports_allocate()))
        return refuse(problem, "no memory left below 4 GiB for the assist; try assist = no");
    memory_describe(&controls);
    return board_prepare(plan, vendor->name, problem);
}

static void hide(uint64_t start, uint64_t end)
{
    has_hidden_all &= memory_hide(start, end);
}

bool assist_hide_host(struct problem *problem)
{
    uint64_t image = (uintptr_t)loaded_image->ImageBase;

    has_hidden_all = true;
    hide(image, image + loaded_image->ImageSize);
    for_each_private(hide);
    return has_hidden_all || refuse(problem, "the assist is out of page tables; try assist = no");
}

/* The BIOS and a kernel go on with the context's GDT, and may write to it. */
static void take_own_gdt(const struct table_register *shared)
{
    static uint64_t gdt[GDT_SIZE / sizeof(uint64_t)];
    struct table_register gdtr = {shared->limit, (uintptr_t)gdt};

    memcpy(gdt, (void *)shared->base, sizeof(gdt));
    __asm__ volatile("lgdt %0" : : "m"(gdtr) : "memory");
}

void assist_start(const struct plan *plan, struct handoff *handoff)
{
    static bool is_on;

    if (!is_on) {
        take_own_gdt(&plan->context.gdtr);
        /* The decoder moves the guest's vector registers itself. */
        write_cr4(resident.cpu.cr4 |= CR4_OSFXSR);
        if (!(is_on = vendor->start(&controls)))
            handoff_end_with("\ndownshift: error: the processor will not start the assist; "
                             "try assist = no\n",
                             DOWNSHIFT_EXIT_ERROR);
        identity_start();
    }
    board_start(plan, handoff);
}

void assist_write(uint32_t address, const void *from, size_t size)
{
    guest_write(address, from, size);
}

void assist_carry_out(const struct placement *placements, size_t count)
{
    static const uint8_t zeros[64];

    for (const struct placement *each = placements; each < placements + count; each++) {
        if (each->address >= EXTENDED_MEMORY) {
            placements_carry_out(each, 1);
            continue;
        }
        guest_write(each->address, each->source, each->source_size);
        for (uint32_t done = each->source_size; done < each->size; done += sizeof(zeros))
            guest_write(each->address + done, zeros, lesser(each->size - done, sizeof(zeros)));
    }
}

static struct cached_segment cached(uint16_t selector, uint32_t base, enum segment_type type)
{
    return (struct cached_segment){
        .base = base,
        .limit = SEGMENT_LIMIT_64K,
        .rights = descriptor_access(type, 0, false) | DESCRIPTOR_ACCESSED,
        .selector = selector,
    };
}

/* The guest joins the trampoline where long mode has just been left, and goes on down by itself. */
void assist_descend(const struct context *context)
{
    uint32_t bios = resident.bios_segment << PARAGRAPH_SHIFT;
    struct processor *cpu = &guest.cpu;

    guest = (struct guest){.cpu = {
                               .rip = resident.come_down,
                               .rflags = FLAG_ALWAYS_SET,
                               .registers[RSI] = resident.bios_segment,
                               .gdtr = {context->gdtr.base, context->gdtr.limit},
                               .idtr = {resident.switch_idtr.base, resident.switch_idtr.limit},
                               .cr0 = CR0_ET | CR0_PE,
                               .dr6 = DR6_AFTER_RESET,
                               .dr7 = DR7_AFTER_RESET,
                           }};
    for (unsigned name = ES; name <= GS; name++)
        cpu->segments[name] = name == CS ? cached(SELECTOR_CODE16, bios, SEG_CODE_XR)
                                         : cached(SELECTOR_DATA16, bios, SEG_DATA_RW);
    /* The host's stack is out of its reach. It needs one only for a few words. */
    cpu->segments[SS] = cached(SELECTOR_DATA32, 0, SEG_DATA_RW);
    cpu->segments[SS].limit = UINT32_MAX;
    cpu->segments[SS].rights |= DESCRIPTOR_BIG | DESCRIPTOR_PAGE_GRANULAR;
    cpu->registers[RSP] = context->v86_pages + sizeof(struct v86_pages);
    cpu->segments[TR] = cached(0, 0, SEG_TSS32_BUSY);
    vendor->store(cpu);
    loop_run();
}

void assist_show_last_words(const char *text)
{
    video_show_text(text);
}
