/* The keyboards and pointers that stay with the firmware's drivers: I2C, touch, a terminal. */
#pragma once

#include "resident/input/events.h"

void console_input_connect(struct input_events *events);

/* In the firmware: reads, but leaves the events alone, which a USB report may change there. */
void console_input_read(void);

/* Afterwards. */
void console_input_tell(bool caps_lock);

void console_input_let_go(void);
