/* The assist: a thin hypervisor that stands in for the chips that the machine lacks. */
#pragma once

#include "assist/vendor.h"
#include "plan/plan.h"

extern const struct way_down assisted_way_down;

/* The loader fills these in. */
extern struct controls assist_controls;
