/* Task-state segments: the main one with its I/O bitmap, and the one for double faults. */
#include "protected.h"

#include <pmode/pmode.h>

#define ALL_DENIED 0xff

/* The processor reads the bitmap two bytes at a time, so one more must follow it. */
struct main_task {
    struct tss tss;
    uint8_t io_bitmap[IO_BITMAP_SIZE + 1];
};

/* In pages of its own: it would take an eighth of the program's segment. */
static uint32_t main_task_address;
static bool io_bitmap_is_closed;
static struct tss rescue_tss;

struct tss *task_main(void)
{
    pm_require_ring0(__func__);
    return pointer_to(main_task_address);
}

uint8_t *pm_io_bitmap(void)
{
    io_bitmap_is_closed = false;
    return ((struct main_task *)task_main())->io_bitmap;
}

void io_allow(uint16_t port, bool allowed)
{
    pm_require_ring0(__func__);
    uint8_t *byte = pm_io_bitmap() + port / 8, denied = 1 << port % 8;

    *byte = allowed ? *byte & ~denied : *byte | denied;
}

static struct segment fill_tss(struct tss *tss, void (*entry)(void), void *stack_top)
{
    *tss = (struct tss){
        .cr3 = read_cr3(),
        .eip = (uintptr_t)entry,
        .eflags = FLAG_ALWAYS_SET,
        .esp = (uintptr_t)stack_top,
        .cs = SELECTOR_CODE32,
        .ss = SELECTOR_DATA,
        .ds = SELECTOR_DATA,
        .es = SELECTOR_DATA,
        .io_bitmap = sizeof *tss,
    };
    return (struct segment){
        .base = linear_address(tss), .limit = sizeof *tss - 1, .type = SEG_TSS32};
}

uint16_t task_create(struct tss *tss, void (*entry)(void), void *stack, size_t stack_size)
{
    pm_require_ring0(__func__);
    return gdt_add(fill_tss(tss, entry, (char *)stack + stack_size));
}

ONLY_32_BIT static void rescue_task(void)
{
    pm_report_double_fault(pointer_to(gdt_get(rescue_tss.previous_task).base));
}

void pm_tasks_build(void)
{
    if (!main_task_address)
        main_task_address = pages_allocate((sizeof(struct main_task) + PAGE_SIZE - 1) / PAGE_SIZE);
    if (!main_task_address)
        pm_fail("cannot enter protected mode", "it takes 16 KiB of memory above the program");
    /* Written afresh for every trip, because LTR marks a TSS busy and refuses a busy one. */
    gdt_set(SELECTOR_TSS, (struct segment){.base = main_task_address,
                                           .limit = sizeof(struct tss) + IO_BITMAP_SIZE,
                                           .type = SEG_TSS32});
    gdt_set(SELECTOR_RESCUE_TSS,
            fill_tss(&rescue_tss, rescue_task, pm_rescue_stack + RESCUE_STACK_SIZE));
}

void pm_tasks_load(void)
{
    memset(task_main(), 0, sizeof(struct tss));
    task_main()->io_bitmap = offsetof(struct main_task, io_bitmap);
    task_main()->inner_stack[0].ss = SELECTOR_STACK;
    if (!io_bitmap_is_closed)
        memset(pm_io_bitmap(), ALL_DENIED, IO_BITMAP_SIZE + 1);
    io_bitmap_is_closed = true;
    __asm__ volatile("ltr %w0" : : "r"(SELECTOR_TSS) : "memory");
}

/* A task switch loads CR3 from the new TSS, and never saves it in the old one. */
void pm_tasks_set_cr3(uint32_t directory)
{
    task_main()->cr3 = directory;
    rescue_tss.cr3 = directory;
}
