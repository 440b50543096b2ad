/* Task-state segments: the main one with its I/O bitmap, and the one for double faults. */
#include "protected.h"

#include <hw/memory_map.h>
#include <pmode/pmode.h>

#define ALL_DENIED 0xffff

/* The processor reads the bitmap two bytes at a time, so one more must follow it. */
struct main_task {
    struct tss tss;
    uint8_t io_bitmap[IO_BITMAP_SIZE + 1];
};

/* In pages of its own: it would take an eighth of the program's segment. */
static uint32_t main_task_address;
static bool io_bitmap_is_closed;
static struct tss rescue_tss;
SELDOM_WRITTEN char pm_rescue_stack[RESCUE_STACK_SIZE] __attribute__((aligned(4)));

struct tss *task_main(void)
{
    pm_require_ring0(__func__);
    pm_must_tidy = true;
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

static void write_main_task(size_t offset, uint16_t value)
{
    far_write16(main_task_address >> PARAGRAPH_SHIFT, offset, value);
}

/* In real mode, whose pointers do not reach the main task. */
void pm_tasks_reset(void)
{
    for (size_t at = 0; at < sizeof(struct tss); at += sizeof(uint16_t))
        write_main_task(at, 0);
    write_main_task(offsetof(struct tss, io_bitmap), offsetof(struct main_task, io_bitmap));
    write_main_task(offsetof(struct tss, inner_stack[0].ss), SELECTOR_STACK);
    for (size_t at = 0; !io_bitmap_is_closed && at <= IO_BITMAP_SIZE; at += sizeof(uint16_t))
        write_main_task(offsetof(struct main_task, io_bitmap) + at, ALL_DENIED);
    io_bitmap_is_closed = true;
}

void pm_tasks_build(void)
{
    main_task_address = pages_allocate((sizeof(struct main_task) + PAGE_SIZE - 1) / PAGE_SIZE);
    if (!main_task_address)
        pm_fail("cannot enter protected mode", "it takes 16 KiB of memory above the program");
    pm_tasks_reset();
    gdt_set(SELECTOR_TSS, (struct segment){.base = main_task_address,
                                           .limit = sizeof(struct tss) + IO_BITMAP_SIZE,
                                           .type = SEG_TSS32});
    gdt_set(SELECTOR_RESCUE_TSS,
            fill_tss(&rescue_tss, rescue_task, pm_rescue_stack + RESCUE_STACK_SIZE));
}

/* A task switch loads CR3 from the new TSS, and never saves it in the old one. */
void pm_tasks_set_cr3(uint32_t directory)
{
    task_main()->cr3 = directory;
    rescue_tss.cr3 = directory;
}
