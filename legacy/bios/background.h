/* What the BIOS does besides what it was asked: screen refresh, and the firmware's keyboards. */
#pragma once

#include <stdint.h>

/* On every int 8. */
void background_tick(void);

/* When a program looks for a key and there is none. */
void background_poll(void);

/* How long an upcall kept interrupts off, so that the ticks it swallowed can be made up. */
void background_note_upcall(uint32_t microseconds);
