/*
 * The assist, as the boot sequence sees it: a thin hypervisor that stands in for the chips that the
 * machine lacks. docs/assist.md walks through it. Only assist_choose() is for a plan without it.
 */
#pragma once

#include "handoff/handoff.h"

/* Before the memory plan and the payload, which both depend on it. Sets plan->assist. */
bool assist_choose(struct plan *plan, struct problem *problem);

/* Takes its memory, and says what stands in. */
bool assist_prepare(struct plan *plan, struct problem *problem);

/* After the last private allocation. */
bool assist_hide_host(struct problem *problem);

/* Under the resident part's tables, with the real chips set as for a BIOS. Corrects the handoff. */
void assist_start(const struct plan *plan, struct handoff *handoff);

/* Into the guest's memory, which in the first megabyte is not always the machine's. */
void assist_write(uint32_t address, const void *from, size_t size);
void assist_carry_out(const struct placement *placements, size_t count);

/* As resident_descend(), but the processor goes down as a guest. */
_Noreturn void assist_descend(const struct context *context);

/* For when even a fresh BIOS cannot print it. */
void assist_show_last_words(const char *text);
