/* Finds out how a firmware that stays keeps time, for resident/firmware_timer.c. In this order. */
#pragma once

#include "resident/cpu.h"

/* Through the firmware. Only the second changes anything that a return to it would mind. */
void timer_ask_period(void);
void timer_catch_eoi(void);

/* Under the resident part's tables: before the firmware's timer is silenced, and after. */
void timer_find(const struct native_gate *firmware_idt);
void timer_connect(void);
