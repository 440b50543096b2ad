/* Times the BIOS's ticks and waits by the ACPI timer, which the BIOS does not use. */
#include <pmode/pmode.h>

#define ACPI_TIMER      0x608
#define ACPI_TIMER_MASK 0xffffff
#define ACPI_TIMER_KHZ  3580
#define TICKS           10
#define WAIT_MS         300

static uint32_t ticks(void)
{
    return far_read32(BDA_SEGMENT, offsetof(struct bda, ticks));
}

static void wait_for_ticks(uint32_t count)
{
    for (uint32_t start = ticks(); ticks() - start < count;)
        halt();
}

static unsigned milliseconds_since(uint32_t start)
{
    return ((inl(ACPI_TIMER) - start) & ACPI_TIMER_MASK) / ACPI_TIMER_KHZ;
}

int main(void)
{
    wait_for_ticks(2);
    uint32_t start = inl(ACPI_TIMER);
    wait_for_ticks(TICKS);
    printf("%u ticks took %u ms\n", TICKS, milliseconds_since(start));

    start = inl(ACPI_TIMER);
    real_interrupt(0x15, &(struct real_registers){.ah = 0x86,
                                                  .cx = WAIT_MS * 1000 >> 16,
                                                  .dx = WAIT_MS * 1000 & 0xffff});
    printf("a wait of %u took %u ms\n", WAIT_MS, milliseconds_since(start));
    return 0;
}
