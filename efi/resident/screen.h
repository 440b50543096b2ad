/* Shows the BIOS's screen on the firmware's display. */
#pragma once

#include <contract/upcall.h>

void screen_refresh(enum refresh_cause cause);
