/* The loader's words to the user. Text is UTF-8; the line functions add prefix and line end. */
#pragma once

#include <stdbool.h>

#include "resident/notices.h"
#include "text/format.h"

/* On the firmware's console, at once, exactly as given. Returns false if some of it got lost. */
PRINTF_LIKE(1) bool console_print(const char *format, ...);

/* Whether the firmware copies its console to a serial port. */
bool console_has_serial(void);

/* Gives someone at the keyboard time to read. */
void console_pause(void);
