#pragma once

#include "plan/plan.h"

/* Makes the last allocations, and the last checks. */
bool handoff_prepare(struct plan *plan, struct problem *problem);
