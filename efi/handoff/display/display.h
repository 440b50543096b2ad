#pragma once

#include <x86/descriptor.h>

#include "plan/display.h"

/*
 * Under the resident part's tables, with the interrupt controllers set up. It may still correct
 * the plan.
 */
void display_start(struct display_plan *plan, const struct table_register *gdtr, bool firmware_kept,
                   bool payload_can_draw);
