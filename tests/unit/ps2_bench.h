/* An 8042 and its devices, as a program sees them through the two ports. */
#pragma once

#include "assist/devices/i8042.h"
#include "durations.h"

extern struct i8042 chip;
extern uint64_t now;

int fresh_chip(void **state);

/* All that arrives within the next 50 ms, as hex.h writes it. The mouse's bytes are not marked. */
const char *heard(void);

/* Each sends bytes one by one, and gives what was heard. A command may have one argument. */
const char *to_controller(const char *bytes);
const char *to_keyboard(const char *bytes);
const char *to_mouse(const char *bytes);
