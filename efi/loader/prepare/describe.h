#pragma once

#include "plan/plan.h"

/* Completes plan->description, once the stand-ins are chosen. */
bool machine_describe(struct plan *plan, struct problem *problem);
