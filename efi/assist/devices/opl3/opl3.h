/* The YMF262 (OPL3) FM synthesizer. Times are in nanoseconds, and never go back. */
#pragma once

#include "assist/devices/opl3/state.h"

void opl3_reset(struct opl3 *chip);

/* The offset is that of the port, from 0 to 3. */
uint8_t opl3_read(struct opl3 *chip, unsigned offset, uint64_t now_ns);
void opl3_write(struct opl3 *chip, unsigned offset, uint8_t value, uint64_t now_ns);

/* False once all envelopes have died away, which they do only in opl3_mix. */
bool opl3_is_sounding(const struct opl3 *chip);

/* Adds the next frames, left then right, at SOUND_RATE and on a 16-bit scale. Nothing is clipped.
 */
void opl3_mix(struct opl3 *chip, int32_t (*frames)[2], unsigned count);
