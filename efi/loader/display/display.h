/* Chooses how the payload's screen gets shown. */
#pragma once

#include "acpi/tables.h"
#include "loader/settings/settings.h"
#include "plan/display.h"
#include "text/problem.h"

/* Before the exit. The firmware's console must still work afterwards. */
bool display_choose(const struct settings *settings, const struct acpi_facts *acpi,
                    struct display_plan *plan, struct problem *problem);

/* Tells the user, while that is possible, if the exit will leave the display dark. */
void display_warn_of_exit(const struct display_plan *plan);

/* With a firmware that stays, as the last call to it. */
void display_reserve_processor(const struct display_plan *plan);
