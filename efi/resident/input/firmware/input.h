/* The keyboards and mice that only the firmware reaches. */
#pragma once

#include "resident/input/events.h"

extern struct input_events input_events;

/* When the firmware is kept, and the loader has no more use for its console. */
void input_connect(void);

/* Adds what has happened to input_events. Returns false if nothing ever will. */
bool input_poll(uint8_t lamps);
