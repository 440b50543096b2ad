/* Ports and IF belong to the rings up to IOPL. The TSS's bitmap opens single ports to others. */
#include <pmode/check.h>

static const struct attempt *read_port(void)
{
    return TRY("inb %%dx, %%al", .edx = PORT_DELAY);
}

static int shut_out(void)
{
    check_fault("IN", read_port(), EXC_GP, 0);
    check_fault("CLI", TRY("cli"), EXC_GP, 0);

    uint32_t before = cpu_flags();
    cpu_set_flags(before ^ FLAG_IF ^ FLAG_IOPL);
    check(!((cpu_flags() ^ before) & (FLAG_IF | FLAG_IOPL)), "POPF silently keeps IF and IOPL");
    return 0;
}

static int with_one_port(void)
{
    check_allowed("a byte from port 80h", read_port());
    check_fault("a word, which takes 81h too", TRY("inw %%dx, %%ax", .edx = PORT_DELAY), EXC_GP, 0);
    return 0;
}

static int trusted(void)
{
    check_allowed("IN", read_port());
    check_allowed("CLI", TRY("cli"));
    return 0;
}

static int lesson(void)
{
    cpu_set_flags((cpu_flags() & ~FLAG_IOPL) | 2 << FLAG_IOPL_SHIFT);

    check_heading("IOPL 2, ring 2");
    ring_run(2, trusted);

    check_heading("IOPL 2, ring 3");
    ring_run(3, shut_out);

    check_heading("IOPL 2, ring 3, and port 80h allowed in the bitmap");
    io_allow(PORT_DELAY, true);
    ring_run(3, with_one_port);
    return check_summary();
}

int main(void)
{
    return pmode_run(lesson);
}
