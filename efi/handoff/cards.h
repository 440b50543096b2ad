/* Leaves the PCI cards as a BIOS would. */
#pragma once

#include "plan/plan.h"

/* After the exit, at which drivers switch their devices off. */
void cards_switch_on(const struct plan *plan);
