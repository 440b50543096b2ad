/* The loader's lines, on their way to the screen and the log. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "text/format.h"

#define ANNOUNCED_ROOM 0x1000
#define LOG_ROOM       0x8000
#define NOTICES_SIZE   (ANNOUNCED_ROOM + 2 * LOG_ROOM)

/* Before the first line, with memory below 4 GiB that stays. */
void notices_start(char *memory);

/* A line that the BIOS prints just before the payload starts, so that it stays on the screen. */
PRINTF_LIKE(1) void announce(const char *format, ...);

/* A line of the survey that `verbose` shows and logs. */
PRINTF_LIKE(1) void detail(const char *format, ...);

/* Every line so far, as UTF-8. */
const char *notices_log(void);

/* Turns the lines into the text that the BIOS prints, and returns its address. */
uint32_t notices_for_bios(bool verbose);

/* The same for other text. */
uint32_t notices_instead(const char *text);
