/* The stack, for instructions and for a task switch's error code. */
#pragma once

#include "assist/x86/step.h"

void stack_push(struct step *step, unsigned size, uint64_t value);
