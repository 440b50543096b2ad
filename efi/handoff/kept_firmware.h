#pragma once

#include "resident/firmware.h"

/* Once the interrupts are silenced, and before low memory is written: makes calls possible. */
void kept_firmware_take_over(struct kept_firmware *kept);
