/* The survey of the machine, and what the loader makes of it. */
#pragma once

#include "loader/settings/settings.h"
#include "plan/machine.h"
#include "text/problem.h"

/* Finds out what there is, and starts the serial console. */
bool machine_survey(const struct settings *settings, struct machine *machine,
                    struct problem *problem);

/* The choices that depend on whether the firmware stays, and on the assist. */
void machine_plan(struct machine *machine, bool firmware_kept, bool is_assisted);
