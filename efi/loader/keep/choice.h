#pragma once

#include "plan/plan.h"

/* Decides whether boot services stay alive, and says why. */
bool choose_firmware(struct plan *plan, struct problem *problem);
