/* The speaker, the AdLib and the Sound Blaster, mixed as time passes. */
#pragma once

#include "assist/board/board.h"
#include "assist/devices/pit.h"

extern const struct part sound_part;

/* Around a write to the stand-in PIT's channel 2, or to port 61h. */
void sound_catch_up(void);
void sound_follow_speaker(const struct pit *pit);
