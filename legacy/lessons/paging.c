/* Paging turns linear addresses into physical ones, and #PF says where and why it could not. */
#include <pmode/check.h>

/* A linear address that need not have memory behind it. */
#define WINDOW 0x40000000
#define MARK   0xfeedface

/* The bits of #PF's error code. */
#define PF_WAS_PRESENT 1
#define PF_WRITE       2
#define PF_FROM_RING3  4

static uint32_t frame_address;

static void check_page_fault(const char *what, bool write, uint32_t error_code)
{
    uint32_t address = WINDOW + 4 * error_code, offset = (uintptr_t)pointer_to(address);
    const struct attempt *access = write ? TRY("movl %%eax, (%%edx)", .edx = offset)
                                         : TRY("movl (%%edx), %%eax", .edx = offset);

    check_fault(what, access, EXC_PF, error_code);
    check(access->cr2 == address, "  CR2=%08X", access->cr2);
}

static int in_ring3(void)
{
    check_page_fault("ring 3 reads a supervisor's page", false, PF_WAS_PRESENT | PF_FROM_RING3);
    return 0;
}

static void map_on_demand(__attribute__((unused)) struct interrupt_frame *frame)
{
    page_set(read_cr2(), frame_address | PAGE_PRESENT | PAGE_WRITABLE);
}

static int lesson(void)
{
    volatile uint32_t *window = pointer_to(WINDOW), *physical = pointer_to(frame_address);

    paging_enable();
    check_heading("page faults");
    page_set(WINDOW, 0);
    check_page_fault("a read of an absent page", false, 0);
    check_page_fault("a write to it", true, PF_WRITE);
    page_set(WINDOW, frame_address | PAGE_PRESENT);
    check_page_fault("a write to a read-only page", true, PF_WAS_PRESENT | PF_WRITE);
    ring_run(3, in_ring3);

    check_heading("a handler maps the page, and the instruction runs again");
    page_set(WINDOW, 0);
    interrupt_set(EXC_PF, map_on_demand);
    *physical = MARK;
    uint32_t value = *window;
    check(value == MARK, "linear %08X shows physical %08X: %08X", WINDOW, frame_address, value);
    check((page_get(WINDOW) & (PAGE_ACCESSED | PAGE_DIRTY)) == PAGE_ACCESSED,
          "the read set Accessed: the entry is %08X", page_get(WINDOW));
    *window = 0;
    check(page_get(WINDOW) & PAGE_DIRTY, "a write sets Dirty: %08X", page_get(WINDOW));
    return read_cr0();
}

int main(void)
{
    frame_address = pages_allocate(1);
    uint32_t cr0_inside = pmode_run(lesson);

    check_heading("on the way back PG goes first, from code that is mapped to itself");
    check(cr0_inside & CR0_PG && !(read_cr0() & (CR0_PG | CR0_PE)), "CR0 was %08X, and is %08X",
          cr0_inside, read_cr0());
    return check_summary();
}
