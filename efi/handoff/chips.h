#pragma once

#include "plan/machine.h"

/* After interrupts_silence(): leaves the chips as a BIOS would. */
void machine_become_legacy(const struct machine *machine, bool firmware_kept);
