/* The bytes that an editor saved, as UTF-8 text. */
#pragma once

#include <stdint.h>

#include "text/problem.h"

#define MAX_SETTINGS_SIZE 0x40000
/* Two bytes of UTF-16 may become three of UTF-8. */
#define SETTINGS_TEXT_ROOM(size) ((size) / 2 * 3 + 2)

/* Refuses a file that is past the limit, so that it need not be read. */
bool settings_size_check(const char *name, uint64_t size, struct problem *problem);

/* Every line end becomes '\n'. Bytes that are not UTF-8 pass, since a comment may hold them. */
bool settings_decode(const char *name, const uint8_t *bytes, size_t size, char *text,
                     struct problem *problem);
