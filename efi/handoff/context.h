/* The move onto the resident part's own stack and tables. */
#pragma once

#include "plan/plan.h"

/* Bases the 16-bit segments on another address. */
void context_move_bios(const struct context *context, uint32_t bios);

/*
 * Leaves the firmware's stack and tables for good. From here on no page is read-only or
 * non-executable, but above 4 GiB only the loader and what the firmware keeps are mapped.
 */
_Noreturn void context_enter(const struct context *context, void (*next)(void));
