/* Makes resident/firmware_timer.c the timer driver of a firmware that stays. */
#pragma once

/* From here on, the firmware's time stands still between calls. */
void timer_replace_driver(void);

/* Under the resident part's tables, once the interrupts are silenced. */
void timer_connect(void);
