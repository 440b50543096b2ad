/* What a current PC lacks, and the assist puts back. A program cannot tell which it has. */
#include <hw/memory_map.h>
#include <hw/pit.h>
#include <hw/ps2.h>
#include <hw/vga.h>
#include <x86/cpu.h>

#include "machine_check.h"

#define RETRACE_LOOKS 500000
#define CPUID_RUNS    16

static void check_retrace(void)
{
    uint8_t ever = 0, always = UINT8_MAX;

    for (unsigned i = 0; i < RETRACE_LOOKS && !(ever & ~always & STATUS_RETRACE); i++) {
        uint8_t status = inb(VGA_COLOUR_CRTC + VGA_STATUS_OFFSET);

        ever |= status;
        always &= status;
    }
    record(ever & ~always & STATUS_RETRACE ? OK : FAIL,
           "a VGA's retrace: bits %02Xh of 3DAh change", ever & ~always);
}

static void check_pit(void)
{
    disable_interrupts();
    uint16_t first = pit_count();
    enable_interrupts();
    wait_milliseconds(1);
    disable_interrupts();
    uint16_t second = pit_count();
    enable_interrupts();
    record(first != second ? OK : FAIL, "a PIT: it counts from %04Xh to %04Xh", first, second);
}

/* Every hypervisor stops its guest at CPUID, so this is the price of one exit. */
static void time_an_exit(void)
{
    uint32_t fewest = UINT32_MAX;

    for (unsigned i = 0; i < CPUID_RUNS; i++) {
        uint32_t start = read_tsc();
        cpuid(CPUID_VENDOR);
        uint32_t cycles = (uint32_t)read_tsc() - start;
        fewest = cycles < fewest ? cycles : fewest;
    }
    record(OK, "CPUID, which the assist serves if it runs, comes back in %u cycles", fewest);
}

void check_chips(void)
{
    uint8_t status = inb(PS2_STATUS);
    /* The busier vectors may point at a hook, such as the low layout's guard. */
    uint16_t segment = real_vector(EQUIPMENT_VECTOR).segment;

    check_retrace();
    check_pit();
    record(status != PORT_FLOATING ? OK : FAIL, "an 8042: its status is %02Xh", status);
    record(segment == SYSTEM_ROM >> PARAGRAPH_SHIFT ? OK : FAIL,
           "a ROM area: the BIOS is in segment %04Xh", segment);
    time_an_exit();
}
