/* Input events, for the tests of what makes them. */
#pragma once

#include "resident/input/events.h"

extern struct input_events events;

/* Empties the queue, and gives its keys in scan code set 1, as hex.h writes them. */
const char *typed(void);
