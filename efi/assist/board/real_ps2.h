/* The host's driver for a real 8042, while a stand-in has its ports. */
#pragma once

#include "resident/input/events.h"

/* It calls `on_events` when it has added some between two polls. */
void real_ps2_start(struct input_events *events, void (*on_events)(void));

/* The mouse is left alone until someone wants one. */
void real_ps2_poll(uint8_t lamps, bool wants_mouse);
