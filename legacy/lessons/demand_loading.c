/* Virtual memory by segments: Accessed says what is in use, Present says what must be fetched. */
#include <pmode/check.h>

static const uint32_t on_disk = 0xc0ffee;
static uint32_t in_memory;

static struct interrupt_frame fault;
static unsigned fault_count;

/* #NP is a fault: the frame points at the instruction, which runs again when this returns. */
static void fetch_segment(struct interrupt_frame *frame)
{
    uint16_t selector = frame->error_code;
    struct segment segment = gdt_get(selector);

    in_memory = on_disk;
    segment.not_present = false;
    gdt_set(selector, segment);
    fault = *frame;
    fault_count++;
}

static int lesson(void)
{
    struct segment segment = {
        .base = linear_address(&in_memory), .limit = sizeof in_memory - 1, .type = SEG_DATA_RW};
    uint16_t selector = gdt_add(segment);

    check_heading("the Accessed bit");
    check(!gdt_get(selector).accessed, "a new descriptor has it clear");
    TRY("mov %%ax, %%fs", .eax = selector);
    check(gdt_get(selector).accessed, "loading the selector sets it, before any access");

    check_heading("a segment that is not present");
    segment.not_present = true;
    gdt_set(selector, segment);
    check_fault("load FS", TRY("mov %%ax, %%fs", .eax = selector), EXC_NP, selector);

    interrupt_set(EXC_NP, fetch_segment);
    const struct attempt *load = TRY("mov %%ax, %%fs", .eax = selector);
    check(fault.vector == EXC_NP && fault.error_code == selector && fault.eip == load->start,
          "a handler gets %s(%04X) at %04X, and fetches the segment",
          exception_mnemonic(fault.vector), fault.error_code, fault.eip);
    check(gdt_get(selector).accessed, "the load ran again, and this time it worked");
    uint32_t value = far_read32(selector, 0);
    check(value == on_disk && fault_count == 1, "the segment holds %X, after %u fault", value,
          fault_count);
    return check_summary();
}

int main(void)
{
    return pmode_run(lesson);
}
