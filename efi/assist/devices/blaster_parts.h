/* What the Sound Blaster's files ask of each other. */
#pragma once

#include "assist/devices/blaster.h"

#define BLASTER_MIDDLE 0x80 /* silence, in an unsigned sample's high byte */

static inline int16_t blaster_level_of(uint8_t sample)
{
    return (sample - BLASTER_MIDDLE) * (UINT8_MAX + 1);
}

static inline void blaster_set_interrupts(struct blaster *blaster, uint8_t interrupts)
{
    blaster->dsp.interrupts = interrupts;
    irq_output_set(&blaster->irq, interrupts);
}

static inline bool blaster_is_transferring(const struct blaster *blaster)
{
    return blaster->dsp.transfer.left && !blaster->dsp.transfer.is_paused;
}

static inline unsigned blaster_fifo_count(const struct blaster_dac *dac)
{
    return (uint8_t)(dac->tail - dac->head);
}

/* blaster_transfer.c */
#define BLASTER_MOST_FETCHED 128
void blaster_start(struct blaster *blaster, struct blaster_mode mode, uint32_t cycles);
/* Brings that many frames into the FIFO: fewer if DMA stalls, a few more to end an ADPCM byte. */
void blaster_fetch(struct blaster *blaster, unsigned frames);
void blaster_send_response(struct blaster *blaster);

/* blaster_playback.c */
void blaster_output_directly(struct blaster_dac *dac, uint8_t sample);

/* blaster_mixer.c */
void blaster_mixer_reset(struct blaster *blaster);
uint8_t blaster_mixer_read(const struct blaster *blaster);
void blaster_mixer_write(struct blaster *blaster, uint8_t value);
/* Of the source whose volume is at that index, with the master's. */
int32_t blaster_gain(const struct blaster *blaster, unsigned index, unsigned side);
