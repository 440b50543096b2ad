/* The A20 gate. While it is off, addresses past 1 MiB wrap round to 0, as on an 8086. */
#include <hw/ps2.h>
#include <hw/system_control.h>
#include <x86/io.h>

#include "frame/far.h"
#include "frame/memory.h"
#include "frame/ps2_port.h"
#include "frame/service.h"

/* FFFFh:0010h is 1 MiB. */
#define WRAP_SEGMENT 0xffff
#define WRAP_OFFSET  0x10

/* In port accesses, of about a microsecond each. */
#define GATE_PATIENCE 100

bool a20_is_on(void)
{
    if (far_read16(WRAP_SEGMENT, WRAP_OFFSET) != ivt[0].offset)
        return true;

    ivt[0].offset ^= UINT16_MAX;
    bool differs = far_read16(WRAP_SEGMENT, WRAP_OFFSET) != ivt[0].offset;
    ivt[0].offset ^= UINT16_MAX;
    return differs;
}

static bool becomes(bool on)
{
    for (unsigned tries = GATE_PATIENCE; tries; tries--, io_delay())
        if (a20_is_on() == on)
            return true;
    return false;
}

/* Either of two switches holds the gate open: the chipset's, and the keyboard controller's. */
bool a20_set(bool on)
{
    uint8_t control = inb(SYSTEM_CONTROL_PORT) & ~(SYSTEM_CONTROL_RESET | SYSTEM_CONTROL_A20);

    outb(SYSTEM_CONTROL_PORT, control | (on ? SYSTEM_CONTROL_A20 : 0));
    if (becomes(on))
        return true;
    if (!handoff.hardware.has_8042)
        return false;

    ps2_write(PS2_COMMAND, PS2_WRITE_OUTPUT_PORT);
    ps2_write(PS2_DATA, on ? PS2_OUTPUT_A20_ON : PS2_OUTPUT_A20_OFF);
    /* The controller takes this only after it has done the rest. */
    ps2_write(PS2_COMMAND, PS2_PULSE_NOTHING);
    return becomes(on);
}
