/* A limit is the last valid offset, or in an expand-down segment the last invalid one. */
#include <pmode/check.h>

static uint16_t selector;

static void use(const char *heading, struct segment segment)
{
    check_heading(heading);
    segment.base = linear_address(NULL);
    selector = gdt_add(segment);
}

static void read_byte(uint32_t offset, bool inside)
{
    const struct attempt *read =
        TRY_AFTER("mov %%ax, %%fs", "movb %%fs:(%%edx), %%al", .eax = selector, .edx = offset);
    char what[32];

    snprintf(what, sizeof what, "a byte at %05Xh", offset);
    if (inside)
        check_allowed(what, read);
    else
        check_fault_if_enforced(what, read, EXC_GP, 0);
}

static int lesson(void)
{
    use("limit 2, in bytes", (struct segment){.limit = 2, .type = SEG_DATA_RW});
    read_byte(2, true);
    read_byte(3, false);
    check_fault_if_enforced("a word at 00002h, half outside",
                            TRY_AFTER("mov %%ax, %%fs", "movw %%fs:2, %%ax", .eax = selector),
                            EXC_GP, 0);

    use("limit 2, in pages",
        (struct segment){.limit = 2, .page_granular = true, .type = SEG_DATA_RW});
    uint32_t limit = TRY("lsl %%eax, %%edx", .eax = selector)->edx;
    check(limit == 3 * PAGE_SIZE - 1, "LSL gives the limit in bytes: %05Xh", limit);
    read_byte(limit, true);
    read_byte(limit + 1, false);

    use("expand-down, limit FFFh: from 1000h to FFFFh",
        (struct segment){.limit = 0xfff, .type = SEG_DATA_RW_DOWN});
    read_byte(0x0fff, false);
    read_byte(0x1000, true);
    read_byte(0xffff, true);
    read_byte(0x10000, false);

    use("expand-down with the B bit: up to 4 GiB",
        (struct segment){.limit = 0xfff, .type = SEG_DATA_RW_DOWN, .big = true});
    read_byte(0x10000, true);

    check_heading("the stack has an exception of its own");
    check_fault_if_enforced("a byte at SS:10000h",
                            TRY_AFTER("mov %%ax, %%ss", "movb %%ss:(%%edx), %%al",
                                      .eax = SELECTOR_DATA16, .edx = 0x10000),
                            EXC_SS, 0);

    use("code, limit FFh", (struct segment){.limit = 0xff, .type = SEG_CODE_XR, .big = true});
    check_fault("a jump to 100h",
                TRY_AFTER("pushl %%eax; pushl $0x100", "ljmpl *(%%esp)", .eax = selector), EXC_GP,
                0);
    return check_summary();
}

int main(void)
{
    return pmode_run(lesson);
}
