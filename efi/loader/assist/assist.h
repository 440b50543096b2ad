/* The assist, as the loader sees it. docs/assist.md walks through it. */
#pragma once

#include "plan/plan.h"

/* Before the memory plan and the payload, which both depend on it. It may change the way down. */
bool assist_choose(struct plan *plan, struct problem *problem);

/* These two do nothing if it was not chosen. The first takes its memory, and says what stands in.
 */
bool assist_prepare(struct plan *plan, struct problem *problem);

/* After the last private allocation. */
bool assist_hide_host(const struct plan *plan, struct problem *problem);

/* Once the cards are listed. */
void assist_find_audio(struct plan *plan);
