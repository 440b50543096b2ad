#pragma once

#include "plan/launch.h"
#include "text/problem.h"

/* Names each writable disk that was chosen by its place alone, and gives time to call it off. */
bool countdown_to_writing(const struct launch *launch, struct problem *problem);
