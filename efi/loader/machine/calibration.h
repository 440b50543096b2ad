#pragma once

/* Measures the time-stamp counter against the firmware, and starts the stopwatch. */
void stopwatch_calibrate(void);
