/* A selector is an index, a choice of table (TI) and a requested privilege level (RPL). */
#include <pmode/check.h>

static const struct attempt *load_fs(uint16_t selector)
{
    return TRY("mov %%ax, %%fs", .eax = selector);
}

static void null_selector(void)
{
    check_heading("the null selector may be held, but not used");
    check_allowed("load FS", load_fs(0));
    check_fault_if_enforced("read through FS", TRY_AFTER("mov %%ax, %%fs", "movb %%fs:0, %%al"),
                            EXC_GP, 0);
    check_fault("load SS", TRY("mov %%ax, %%ss"), EXC_GP, 0);
}

static void requested_privilege(void)
{
    uint16_t ring2_data = gdt_add((struct segment){.type = SEG_DATA_RW, .dpl = 2});

    check_heading("RPL makes ring 0 ask as a less trusted ring would");
    check_allowed("DPL 2 data with RPL 2", load_fs(ring2_data | 2));
    check_fault("DPL 2 data with RPL 3", load_fs(ring2_data | 3), EXC_GP, ring2_data);
}

static void past_the_table(void)
{
    uint16_t last = (GDT_ENTRIES - 1) << SELECTOR_INDEX_SHIFT;
    uint16_t beyond = GDT_ENTRIES << SELECTOR_INDEX_SHIFT;

    check_heading("GDTR's limit ends the table");
    gdt_set(last, (struct segment){.type = SEG_DATA_RW});
    check_allowed("the last index", load_fs(last));
    check_fault("the one after it", load_fs(beyond), EXC_GP, beyond);
}

static void local_table(void)
{
    static const uint32_t local_data = 0x10ca1;
    static uint64_t ldt[1];
    /* Index 0 is an entry like any other here. */
    const uint16_t first = SELECTOR_IN_LDT, second = first + sizeof ldt;

    check_heading("TI = 1 chooses the LDT, which is itself a segment in the GDT");
    check_fault("with no LDT loaded", load_fs(first), EXC_GP, first);

    ldt[0] = segment_encode((struct segment){
        .base = linear_address(&local_data), .limit = sizeof local_data - 1, .type = SEG_DATA_RO});
    uint16_t table = gdt_add(
        (struct segment){.base = linear_address(ldt), .limit = sizeof ldt - 1, .type = SEG_LDT});
    check_allowed("LLDT", TRY("lldt %%ax", .eax = table));
    uint32_t value = far_read32(first, 0);
    check(value == local_data, "%04X:0 holds %X", first, value);
    check_fault("an index past the LDT", load_fs(second), EXC_GP, second);
}

static int lesson(void)
{
    null_selector();
    requested_privilege();
    past_the_table();
    local_table();
    return check_summary();
}

int main(void)
{
    return pmode_run(lesson);
}
