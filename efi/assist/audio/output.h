/* From the mixed frames to the machine's HD Audio controller, which is left alone until then. */
#pragma once

#include "assist/audio/hda.h"

#define MAX_AUDIO_CONTROLLERS 4

/* Before the exit. They are tried in this order. The host's page tables reach the registers. */
void output_add_controller(uint16_t place, uint64_t registers);

void output_start(struct hda *memory, uint16_t serial_port);

void output_write(int32_t (*frames)[2], unsigned count);

/* Every few milliseconds while frames are written. */
void output_tend(void);

/* Then: the frames needed at once by a controller that has hurried, as QEMU's does to fill a
 * buffer. */
unsigned output_shortfall(void);

/* Whether all has been played, so that the ring can go round untended. */
bool output_is_silent(void);
/* Then: no frames follow for a while. */
void output_rest(void);
