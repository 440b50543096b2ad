/* When the VGA's picture is painted, and the host's own words in its place. */
#pragma once

#include <stdint.h>

/* The planes are where video_show_text() puts its characters and their font. */
void showing_start(void);

/* Before that: last words are put together there. */
void showing_take_memory(uint8_t *planes);
