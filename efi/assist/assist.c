/* From the loader's plan to a running guest. */
#include "assist/assist.h"

#include <contract/trampoline.h>
#include <downshift/extension.h>
#include <hw/memory_map.h>

#include "assist/board/board.h"
#include "assist/board/memory.h"
#include "assist/board/video.h"
#include "assist/guest.h"
#include "assist/identity.h"
#include "assist/loop.h"
#include "handoff/handoff.h"
#include "handoff/steps.h"
#include "resident/resident.h"
#include "text/bytes.h"

#define DR6_AFTER_RESET 0xffff0ff0
#define DR7_AFTER_RESET 0x00000400

struct controls assist_controls;

/* The BIOS and a kernel go on with the context's GDT, and may write to it. */
static void take_own_gdt(const struct table_register *shared)
{
    static uint64_t gdt[GDT_SIZE / sizeof(uint64_t)];
    struct table_register gdtr = {shared->limit, (uintptr_t)gdt};

    memcpy(gdt, (void *)shared->base, sizeof(gdt));
    __asm__ volatile("lgdt %0" : : "m"(gdtr) : "memory");
}

static void start(const struct plan *plan, struct handoff *handoff)
{
    static bool is_on;

    if (!is_on) {
        step("starting the assist");
        take_own_gdt(&plan->context.gdtr);
        /* The decoder moves the guest's vector registers itself. */
        write_cr4(resident.cpu.cr4 |= CR4_OSFXSR);
        if (!(is_on = vendor->start(&assist_controls)))
            handoff_end_with("\ndownshift: error: the processor will not start the assist\n",
                             DOWNSHIFT_EXIT_ERROR);
        cpuid_start(&plan->description);
        msrs_start();
    }
    board_start(plan, handoff);
}

static void write(uint32_t address, const void *from, size_t size)
{
    guest_write(address, from, size);
}

static void carry_out(const struct placement *placements, size_t count)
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
static void descend(const struct plan *plan)
{
    const struct context *context = &plan->context;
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

static void show_last_words(const char *text)
{
    if (!video_show_text(text))
        steps_draw_last_words(text);
}

const struct way_down assisted_way_down = {
    start,
    write,
    carry_out,
    descend,
    show_last_words,
    "downshift: the assist cannot go on: set assist = no in " SETTINGS_FILE_NAME "\n"};
