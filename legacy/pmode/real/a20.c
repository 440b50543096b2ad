/* The gate that forces address line 20 to zero, so that addresses wrap as on an 8086. */
#include "a20.h"

#include <hw/ivt.h>
#include <hw/system_control.h>
#include <pmode/memory.h>
#include <pmode/real.h>
#include <x86/io.h>

#define BIOS_A20_OFF 0x2400
#define BIOS_A20_ON  0x2401

/* FFFFh:0510h is 0:0500h if the gate is shut. Nothing uses that byte with interrupts off. */
#define PROBE_OFFSET 0x500
#define ALIAS_OFFSET (PROBE_OFFSET + A20_ALIAS_SHIFT)

#define SETTLE_MICROSECONDS 1000

bool a20_is_on(void)
{
    pm_require_real_mode(__func__);
    uint32_t flags = pm_hold_interrupts();
    uint8_t kept = far_read8(0, PROBE_OFFSET);
    uint8_t high = far_read8(A20_ALIAS_SEGMENT, ALIAS_OFFSET);

    far_write8(0, PROBE_OFFSET, ~high);
    bool on = far_read8(A20_ALIAS_SEGMENT, ALIAS_OFFSET) == high;
    far_write8(0, PROBE_OFFSET, kept);
    cpu_set_flags(flags);
    return on;
}

static bool settles_at(bool on)
{
    for (unsigned waited = 0; waited < SETTLE_MICROSECONDS; waited++) {
        if (a20_is_on() == on)
            return true;
        io_delay();
    }
    return false;
}

bool a20_set(bool on)
{
    if (a20_is_on() == on)
        return true;

    struct real_registers call = {.ax = on ? BIOS_A20_ON : BIOS_A20_OFF};
    real_interrupt(SYSTEM_VECTOR, &call);
    if (settles_at(on))
        return true;

    uint8_t control = inb(SYSTEM_CONTROL_PORT) & ~(SYSTEM_CONTROL_RESET | SYSTEM_CONTROL_A20);
    outb(SYSTEM_CONTROL_PORT, control | (on ? SYSTEM_CONTROL_A20 : 0));
    return settles_at(on);
}
