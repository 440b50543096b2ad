/*
 * Ctrl-C and Ctrl-Break break a call off: it must return at once, with `regs` as they came, and
 * then ends in int 23h.
 */
#pragma once

#include "frame/regs.h"

#define NO_KEY (-1)

bool key_is_waiting(void);

/* Waits for a character. Ctrl-C is one like any other. */
uint8_t read_raw(void);

/* Likewise, but gives NO_KEY if Ctrl-C has broken the call off. */
int read_checked(struct regs *regs);

/* Does not wait. True if the next key was Ctrl-C, and has broken the call off. */
bool take_control_c(struct regs *regs);
