/* The point of no return, and what follows it. */
#pragma once

#include "handoff/bios.h"
#include "launch.h"
#include "resident/cpu.h"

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
    bool is_assisted;
};

/* The 32-bit loader has none of the assist's code, and this lets the compiler see why. */
#define IS_ASSISTED(plan) (IS_64_BIT && (plan)->is_assisted)

/* Makes the last allocations, and the last checks. */
bool handoff_prepare(struct plan *prepared, struct problem *problem);

/* Once the snapshot holds the final memory map. */
_Noreturn void hand_off(struct plan *prepared);

/* Starts a fresh BIOS, only to print why the run cannot go on. The text must stay. */
_Noreturn void handoff_end_with(const char *text, uint8_t exit_code);
