#pragma once

#include "plan/settings.h"
#include "text/problem.h"

void settings_reset(struct settings *settings);

/* Back to the tour. What describes the machine stays. */
void settings_forget_payload(struct settings *settings);

/* Refuses keys that contradict each other. */
bool settings_check(const struct settings *settings, struct problem *problem);

/* One of the things that settings_check() refuses. */
static inline bool settings_turn_a_vga(const struct settings *settings)
{
    return settings->quarter_turns && settings->display == DISPLAY_CHOICE_VGA;
}
