#include "frame/ps2_port.h"

#include <x86/io.h>

/* In port accesses, of about a microsecond each. */
#define CONTROLLER_PATIENCE 20000

void ps2_write(uint16_t port, uint8_t value)
{
    for (unsigned tries = CONTROLLER_PATIENCE; tries && inb(PS2_STATUS) & PS2_INPUT_FULL; tries--)
        continue;
    outb(port, value);
}
