/* The handoff without the exit: the payload and the firmware divide the machine between them. */
#pragma once

#include "plan/plan.h"

/* Takes the payload's share of memory, after every other allocation that may be large. */
bool keep_prepare(struct plan *plan, struct problem *problem);

/* Reduces a fresh snapshot to that share: everything else is MEMORY_BOOT_SERVICES or stronger. */
void keep_divide_map(struct plan *plan);

/* The last step that uses the firmware's console. */
bool keep_commit(struct plan *plan, struct problem *problem);
