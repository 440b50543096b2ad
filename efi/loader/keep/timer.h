#pragma once

#include "resident/firmware_timer.h"

/* Takes the place of a kept firmware's timer driver. Its time now stands still between calls. */
void timer_replace_driver(struct firmware_timer *found);
