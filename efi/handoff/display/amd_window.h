/* An AMD processor decides by itself whether A0000h to BFFFFh is RAM or belongs to the bus. */
#pragma once

#include <stdbool.h>
#include <x86/mtrr.h>

/* Returns false, with nothing changed, if the firmware has ruled that out. */
bool amd_route_window_to_dram(const struct msr_access *msr);
