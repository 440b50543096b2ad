/* How a payload's run ends. */
#pragma once

#include <stdint.h>

/* Prints "downshift: exit N" and does what on_exit says. */
_Noreturn void finish(uint8_t code);

/* Return only if they could not do it. */
void power_off(void);
void reboot(void);
