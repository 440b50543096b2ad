/* The point of no return, and what follows it. */
#pragma once

#include "handoff/bios.h"
#include "launch.h"

/* All that the loader has found out and decided. Keep it static: the firmware's stack goes away. */
struct plan {
    struct settings settings;
    struct machine machine;
    struct map_snapshot snapshot;
    struct bios_place bios;
    struct display_plan display;
    struct launch launch;
    struct context context;
    struct e820_entry *e820;
    bool keep_firmware;
};

/* Makes the last allocations, and the last checks. */
bool handoff_prepare(struct plan *prepared, struct problem *problem);

/* Once the snapshot holds the final memory map. */
_Noreturn void hand_off(struct plan *prepared);
