/* Real mode: an address is segment * 16 + offset, and an offset must stay below 64 KiB. */
#include <pmode/check.h>

#define MARK 0x5a

/* A byte that the BIOS leaves to applications, and the address one megabyte above it. */
#define LOW_OFFSET   0x04f0
#define HIGH_SEGMENT 0xffff
#define HIGH_OFFSET  0x0500

static uint32_t table[] = {10, 11, 12, 13};

static void many_names_for_one_byte(void)
{
    static volatile uint8_t byte;
    uint32_t linear = linear_address(&byte);
    uint16_t segment = linear / 16, offset = linear % 16;

    check_heading("segment * 16 + offset");
    far_write8(segment, offset, MARK);
    check(byte == MARK, "%04X:%04X and %04X:%04X are both %05X", segment, offset, program_segment(),
          (uintptr_t)&byte, linear);
}

static bool wraps_at_one_megabyte(void)
{
    uint8_t kept = far_read8(0, LOW_OFFSET);
    uint8_t other = ~far_read8(HIGH_SEGMENT, HIGH_OFFSET);

    far_write8(0, LOW_OFFSET, other);
    bool wraps = far_read8(HIGH_SEGMENT, HIGH_OFFSET) == other;
    far_write8(0, LOW_OFFSET, kept);
    return wraps;
}

static void above_one_megabyte(void)
{
    bool was_on = a20_is_on();
    bool shuts = a20_set(false), wraps_when_shut = wraps_at_one_megabyte();
    bool opens = a20_set(true), wraps_when_open = wraps_at_one_megabyte();

    a20_set(was_on);
    check_heading("FFFF:0010 to FFFF:FFFF lie above 1 MiB, if address line 20 is let through");
    check(opens && !wraps_when_open, "A20 on: FFFF:0500 is 1004F0, a byte of its own");
    if (shuts)
        check(wraps_when_shut, "A20 off: FFFF:0500 is 0004F0, as on an 8086");
    else
        check_skip("A20 off: this machine has no gate to shut");
}

static int nothing(void)
{
    return 0;
}

static void wide_addressing(void)
{
    /* HIMEM leaves 4 GiB limits behind (see unreal_mode.c). The way back from a trip ends that. */
    pmode_run(nothing);
    check_heading("32-bit addressing works here too, but the limit is still FFFFh");
    uint32_t value = TRY("movl 4(%%eax,%%edx,4), %%eax", .eax = (uintptr_t)table, .edx = 2)->eax;
    check(value == table[3], "[table + 2 * 4 + 4] holds %u", value);
    value =
        TRY("movl (%%eax,%%edx), %%eax", .eax = (uintptr_t)table + 0x12345678, .edx = -0x12345678)
            ->eax;
    check(value == table[0], "only the sum counts: two large registers reach %u", value);

    check_allowed("a byte at DS:FFFFh", TRY("movb (%%edx), %%al", .edx = 0xffff));
    check_fault_if_enforced("a word at DS:FFFFh", TRY("movw (%%edx), %%ax", .edx = 0xffff), EXC_GP,
                            0);
    check_fault_if_enforced("a byte at DS:11233h", TRY("movb (%%edx), %%al", .edx = 0x11233),
                            EXC_GP, 0);
    check_fault_if_enforced("a byte at SS:11233h", TRY("movb %%ss:(%%edx), %%al", .edx = 0x11233),
                            EXC_SS, 0);
}

int main(void)
{
    many_names_for_one_byte();
    above_one_megabyte();
    wide_addressing();
    return check_summary();
}
