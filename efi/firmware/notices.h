/* The lines from announce() and detail(), on their way to the screen and the log. */
#pragma once

#include <stdint.h>

#include "firmware/console.h"

/* Before the first line. Returns false if out of memory. */
bool notices_start(void);

/* Every line so far, as UTF-8. */
const char *notices_log(void);

/* Turns the lines into the text that the BIOS prints, and returns its address. */
uint32_t notices_for_bios(bool verbose);

/* The same for other text. */
uint32_t notices_instead(const char *text);
