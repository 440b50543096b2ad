#pragma once

#include "plan/settings.h"
#include "text/problem.h"

void settings_reset(struct settings *settings);

/* Back to the tour. What describes the machine stays. */
void settings_forget_payload(struct settings *settings);

/* Refuses keys that contradict each other. */
bool settings_check(const struct settings *settings, struct problem *problem);
