/* Decides how the payload finds the PCI cards. Nothing is changed before the exit. */
#pragma once

#include "plan/plan.h"

/* Once the owners and the stand-ins are chosen. */
bool cards_prepare(struct plan *plan, struct problem *problem);
